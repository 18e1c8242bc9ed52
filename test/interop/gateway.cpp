// A small simulated gateway on QuickFIX, which checks every message against the dictionary.
// Usage: gateway CLOCK_SHIFT_SECONDS DICTIONARY [FIXT_DICTIONARY], with the last for FIX 5.0 SP2. It prints its port
// and its rejects, takes "hit ISIN", "halt ISIN" and "reset COMP_ID" on standard input, and stops when that ends.
#include <arpa/inet.h>
#include <sys/time.h>

#include <iostream>
#include <map>
#include <mutex>
#include <sstream>
#include <vector>

#include <quickfix/Application.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketAcceptor.h>

static long clockShiftSeconds = 0;
static std::string beginString;

// Puts QuickFIX's clock in an open market, whenever the test runs.
extern "C" int gettimeofday(timeval* now, void*) noexcept {
  timespec real;
  clock_gettime(CLOCK_REALTIME, &real);
  *now = {real.tv_sec + clockShiftSeconds, real.tv_nsec / 1000};
  return 0;
}

// QuickFIX's own version listens on every interface. This one takes a free port on loopback.
int FIX::socket_createAcceptor(int, bool) {
  int listener = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  if (bind(listener, generic, size) || listen(listener, SOMAXCONN) || getsockname(listener, generic, &size)) return -1;
  std::cout << "port " << ntohs(address.sin_port) << std::endl;
  return listener;
}

using Fields = std::map<int, std::string>;

static Fields operator+(Fields base, const Fields& more) {
  for (auto& field : more) base[field.first] = field.second;
  return base;
}

static Fields pick(const FIX::FieldMap& from, std::vector<int> tags) {
  Fields fields;
  for (int tag : tags) {
    if (from.isSetField(tag)) fields[tag] = from.getField(tag);
  }
  return fields;
}

static Fields instrument(const std::string& isin) { return {{55, "[N/A]"}, {48, isin}, {22, "4"}}; }

static std::string now() { return FIX::UtcTimeStampConvertor::convert(FIX::UtcTimeStamp(), 3); }

static FIX::Group entry(int countTag, int firstTag, const Fields& fields) {
  FIX::Group group(countTag, firstTag);
  for (auto& field : fields) group.setField(field.first, field.second);
  return group;
}

static void send(const char* client, const char* type, const Fields& fields, std::vector<FIX::Group> entries = {}) {
  FIX::Message message;
  message.getHeader().setField(35, type);
  for (auto& field : fields) message.setField(field.first, field.second);
  for (auto& group : entries) message.addGroup(group);
  FIX::Session::sendToTarget(message, FIX::SessionID(beginString, "VENUE", client));
}

class Gateway : public FIX::NullApplication {
 public:
  std::mutex mutex;

  void hit(const std::string& isin) {
    Fields& quote = quotes.at(isin);
    quote[134] = std::to_string(std::stol(quote[134]) - 2500000);
    fill(instrument(isin) + Fields{{11, quote[117]}, {54, "1"}, {32, "2500000"}, {31, quote[132]}, {39, "1"}});
  }

 private:
  std::map<std::string, Fields> quotes;
  std::vector<Fields> trades;
  int executions = 0;

  static void logIfReject(const FIX::Message& message) {
    const std::string& type = message.getHeader().getField(35);
    if (type == "3" || type == "j") std::cout << "reject " + message.toString() + "\n" << std::flush;
  }

  void toAdmin(FIX::Message& message, const FIX::SessionID&) override { logIfReject(message); }
  void toApp(FIX::Message& message, const FIX::SessionID&) throw(FIX::DoNotSend) override { logIfReject(message); }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID&) throw(
      FIX::FieldNotFound, FIX::IncorrectDataFormat, FIX::IncorrectTagValue, FIX::RejectLogon) override {
    logIfReject(message);
  }

  void fromApp(const FIX::Message& message, const FIX::SessionID&) throw(
      FIX::FieldNotFound, FIX::IncorrectDataFormat, FIX::IncorrectTagValue, FIX::UnsupportedMessageType) override {
    std::lock_guard<std::mutex> lock(mutex);
    const std::string& type = message.getHeader().getField(35);
    std::cout << "took " + type + "\n" << std::flush;
    if (type == "S") quote(message);
    else if (type == "i") massQuote(message);
    else if (type == "Z") cancel(message);
    else if (type == "D") order(message);
    else if (type == "H") report(pick(message, {11, 55, 48, 22, 54}) + Fields{{150, "I"}, {39, "8"}, {58, "Unknown order"}});
    else if (type == "a") listQuotes(message);
    else if (type == "AD") listTrades(message);
    else if (type == "V") subscribe(message);
    else if (type == "e") send("FIRMMD", "f", pick(message, {324, 55, 48, 22}) + Fields{{326, "17"}});
    else throw FIX::UnsupportedMessageType();
  }

  void rest(const FIX::FieldMap& quote, const std::string& name) {
    quotes[quote.getField(48)] = pick(quote, {55, 48, 22, 132, 133, 134, 135, 632, 634}) + Fields{{117, name}};
  }

  void quote(const FIX::Message& message) {
    rest(message, message.getField(117));
    send("FIRM", "AI", pick(message, {117, 55, 48, 22}) + Fields{{297, "0"}, {60, now()}});
  }

  void massQuote(const FIX::Message& message) {
    const FIX::FieldMap& set = message.getGroupRef(1, 296);
    for (size_t index = 1; index <= set.groupCount(295); index++) {
      const FIX::FieldMap& quote = set.getGroupRef(index, 295);
      rest(quote, quote.getField(299));
    }
    send("FIRM", "b", pick(message, {117}) + Fields{{297, "0"}});
  }

  void cancel(const FIX::Message& message) {
    const Fields answer = pick(message, {117}) + Fields{{55, "[N/A]"}, {60, now()}};
    if (message.getField(298) == "4") {
      quotes.clear();
      return send("FIRM", "AI", answer + Fields{{297, "4"}});
    }
    for (size_t index = 1; index <= message.groupCount(295); index++) {
      const std::string& isin = message.getGroupRef(index, 295).getField(48);
      send("FIRM", "AI", answer + instrument(isin) + Fields{{297, quotes.erase(isin) ? "1" : "9"}});
    }
  }

  void order(const FIX::Message& message) {
    const std::string& size = message.getField(38);
    fill(pick(message, {11, 55, 48, 22, 54, 423}) + Fields{{32, size}, {14, size}, {31, message.getField(44)}, {39, "2"}});
  }

  Fields report(const Fields& fields) {
    const std::string id = std::to_string(++executions);
    const Fields all = Fields{{37, "O" + id}, {17, "E" + id}, {151, "0"}, {14, "0"}, {6, "0"}, {60, now()}} + fields;
    send("FIRM", "8", all);
    return all;
  }

  void fill(const Fields& fields) { trades.push_back(report(fields + Fields{{150, "F"}})); }

  void listQuotes(const FIX::Message& message) {
    const Fields request = pick(message, {649});
    if (quotes.empty()) send("FIRM", "AI", request + Fields{{117, "none"}, {55, "[N/A]"}, {297, "9"}});
    for (auto& quote : quotes) send("FIRM", "AI", request + quote.second + Fields{{297, "8"}});
  }

  void listTrades(const FIX::Message& message) {
    const Fields list = pick(message, {568}) + Fields{{748, std::to_string(trades.size())}};
    send("FIRM", "AQ", list + Fields{{569, "0"}, {749, "0"}, {750, "0"}, {55, "[N/A]"}});
    for (Fields& trade : trades) {
      Fields fields = list + instrument(trade[48]) + Fields{{571, trade[17]}, {570, "Y"}, {75, trade[60].substr(0, 8)}};
      for (int tag : {17, 31, 32, 60, 423}) {
        if (trade.count(tag)) fields[tag] = trade[tag];
      }
      send("FIRM", "AE", fields, {entry(552, 54, {{54, trade[54]}, {37, trade[37]}, {11, trade[11]}})});
    }
  }

  void subscribe(const FIX::Message& message) {
    const Fields bond = instrument(message.getGroupRef(1, 146).getField(48));
    send("FIRMMD", "W", pick(message, {262}) + bond,
         {entry(268, 269, {{269, "0"}, {270, "95.01"}, {271, "10000000"}}),
          entry(268, 269, {{269, "1"}, {270, "95.09"}, {271, "10000000"}})});
    send("FIRMMD", "X", pick(message, {262}),
         {entry(268, 279, bond + Fields{{279, "0"}, {269, "0"}, {270, "95.02"}, {271, "5000000"}})});
  }
};

int main(int count, char** arguments) {
  clockShiftSeconds = std::stol(arguments[1]);
  const bool isFixt = count > 3;
  beginString = isFixt ? "FIXT.1.1" : "FIX.4.4";
  std::stringstream text;
  text << "[DEFAULT]\nConnectionType=acceptor\nSocketAcceptPort=1\nSocketNodelay=Y\nBeginString=" << beginString << "\n"
       << "SenderCompID=VENUE\nStartTime=00:00:00\nEndTime=00:00:00\nCheckLatency=Y\nUseDataDictionary=Y\n"
       << "ValidateFieldsOutOfOrder=Y\nValidateFieldsHaveValues=Y\nValidateUserDefinedFields=Y\n";
  if (isFixt) text << "DefaultApplVerID=FIX.5.0SP2\nTransportDataDictionary=" << arguments[3] << "\nApp";
  text << "DataDictionary=" << arguments[2] << "\n";
  for (auto client : {"FIRM", "FIRMDC", "FIRMMD"}) text << "[SESSION]\nTargetCompID=" << client << "\n";

  Gateway gateway;
  FIX::MemoryStoreFactory store;
  FIX::SocketAcceptor acceptor(gateway, store, FIX::SessionSettings(text));
  // Another system's quote, from before the terminal's first logon.
  send("FIRMDC", "AI",
       instrument("FI4000507231") +
           Fields{{117, "other"}, {297, "0"}, {132, "99"}, {133, "99.1"}, {134, "10000000"}, {135, "10000000"}},
       {entry(453, 448, {{448, "ANNE"}, {447, "D"}, {452, "12"}})});
  acceptor.start();

  for (std::string command, isin; std::cin >> command >> isin;) {
    std::lock_guard<std::mutex> lock(gateway.mutex);
    if (command == "hit") gateway.hit(isin);
    if (command == "halt") send("FIRMMD", "f", instrument(isin) + Fields{{326, "2"}});
    if (command == "reset") {
      send(isin.c_str(), "A", Fields{{98, "0"}, {108, "30"}, {141, "Y"}} + (isFixt ? Fields{{1137, "9"}} : Fields{}));
    }
  }
  acceptor.stop(true);
}
