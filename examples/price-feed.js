// Sends prices to Bestfive's price feed once a second, until stopped. See docs/connecting.md.
//
//   BESTFIVE_FEED_TOKEN=… node examples/price-feed.js ws://127.0.0.1:7465 BE0000352618=93.22
async function main() {
  const [address, ...pairs] = process.argv.slice(2);
  const token = process.env.BESTFIVE_FEED_TOKEN;
  if (!token || pairs.length === 0) {
    console.error('Usage: BESTFIVE_FEED_TOKEN=TOKEN node examples/price-feed.js ADDRESS ISIN=PRICE…');
    process.exit(2);
  }
  // Put your own pricing here. Each entry has a clean `price` or a `yield` in percent.
  const prices = () => pairs.map((pair) => pair.split('=')).map(([isin, price]) => ({ isin, price }));

  const { WebSocket } = await import('ws');
  const socket = new WebSocket(address, { headers: { Authorization: `Bearer ${token}` } });
  const send = () => socket.send(JSON.stringify({ type: 'prices', prices: prices() }));
  socket.on('open', () => {
    send();
    // A price that is not repeated goes stale, even if it has not changed.
    setInterval(send, 1000);
  });
  socket.on('message', (answer) => console.log(String(answer)));
  socket.on('error', (error) => console.error(error.message));
  socket.on('close', () => process.exit(1));
}

main();
