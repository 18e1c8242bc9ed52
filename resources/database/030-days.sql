-- What the workstations' day files say. The files stay the evidence: the sender verifies each, and this holds its
-- heads, so that it cannot be rewritten or cut short afterwards.

CREATE FUNCTION bestfive.instant(us bigint) RETURNS timestamptz LANGUAGE sql STABLE PARALLEL SAFE
RETURN to_timestamp(us / 1000000) + us % 1000000 * interval '1 microsecond';

-- Nothing can be deleted, so a row that a view could not read must not get in. This casts what the views cast.
CREATE FUNCTION bestfive.is_readable(body text) RETURNS boolean LANGUAGE sql STABLE
RETURN (SELECT bestfive.instant(coalesce("agreedUs", "venueUs", "atUs")) IS NOT NULL
  FROM jsonb_to_record(bestfive.as_jsonb(body)) AS event ("agreedUs" bigint, "venueUs" bigint, "atUs" bigint,
    price numeric, size numeric, passive boolean, "marketMaking" boolean, "wantsApproval" boolean,
    "settlementDate" date));

-- Quote intervals and rules, by content. What several heads or workstations share is kept once.
CREATE TABLE bestfive.pieces (
  digest bytea PRIMARY KEY GENERATED ALWAYS AS (sha256(data)) STORED,
  data bytea NOT NULL
);

CREATE TABLE bestfive.day_files (
  id integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  -- The hash that its chain starts from, which is the same in every copy however far it has grown.
  chain text NOT NULL UNIQUE,
  -- The fingerprint of the workstation's first key.
  workstation text NOT NULL,
  date date NOT NULL,
  predecessor_date date CHECK (predecessor_date < date),
  predecessor_head text
);
CREATE INDEX ON bestfive.day_files (workstation, date);
CREATE INDEX ON bestfive.day_files (date);

-- A day in progress gains a row each time that it is sent. Its last row is its seal.
CREATE TABLE bestfive.day_heads (
  id integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  file_id integer NOT NULL REFERENCES bestfive.day_files,
  head text NOT NULL UNIQUE,
  key text NOT NULL,
  last_position bigint NOT NULL,
  -- The days that it quoted on, or holds the venue's report of.
  dates date[] NOT NULL,
  header text NOT NULL,
  seal text,
  quoting text,
  -- Why it was taken although it does not follow on from what was held.
  accepted text,
  login text NOT NULL DEFAULT session_user,
  received_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON bestfive.day_heads (file_id, id);
CREATE INDEX ON bestfive.day_heads (key);

-- The few kinds of entry that reports read. No order and no market data is among them.
CREATE TABLE bestfive.day_entries (
  file_id integer REFERENCES bestfive.day_files,
  position bigint,
  kind text NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (file_id, position)
);

-- What was said of each trade. The venue tells every workstation, and it is kept once.
CREATE TABLE bestfive.trade_entries (
  date date,
  trade_id text,
  kind text,
  isin text,
  side text,
  venue_us bigint,
  -- Tells apart what one workstation entered by hand while the market's time stood still.
  local_us bigint,
  file_id integer NOT NULL REFERENCES bestfive.day_files,
  position bigint NOT NULL,
  body text NOT NULL CHECK (bestfive.is_readable(body)),
  PRIMARY KEY (date, trade_id, kind, isin, side, venue_us, local_us)
);

CREATE TABLE bestfive.control_events (
  id text PRIMARY KEY,
  date date NOT NULL,
  body text NOT NULL CHECK (bestfive.is_readable(body)),
  login text NOT NULL DEFAULT session_user
);
CREATE INDEX ON bestfive.control_events (date);

CALL bestfive.make_append_only('bestfive.pieces');
CALL bestfive.make_append_only('bestfive.day_files');
CALL bestfive.make_append_only('bestfive.day_heads');
CALL bestfive.make_append_only('bestfive.day_entries');
CALL bestfive.make_append_only('bestfive.trade_entries');
CALL bestfive.make_append_only('bestfive.control_events');

-- Each file as far as it is held.
CREATE VIEW bestfive.held_days AS
SELECT file.chain, file.workstation, file.date, file.predecessor_date, file.predecessor_head, latest.*,
  latest.seal IS NOT NULL AS sealed
FROM bestfive.day_files file,
  LATERAL (SELECT * FROM bestfive.day_heads WHERE file_id = file.id ORDER BY id DESC LIMIT 1) latest;

CREATE FUNCTION bestfive.take_control_events(events text[]) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  INSERT INTO bestfive.control_events (id, date, body)
  SELECT event ->> 'id', (event ->> 'date')::date, body FROM unnest(events) body, bestfive.as_jsonb(body) event
  ORDER BY 1 ON CONFLICT DO NOTHING
$$;

-- Why a file that is not held yet does not follow on from the workstation's other days, or null.
CREATE FUNCTION bestfive.break_in_chain(file bestfive.day_files) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT words FROM bestfive.held_days held, LATERAL (SELECT CASE
    WHEN held.date = file.predecessor_date AND held.sealed AND held.head <> file.predecessor_head
      THEN format('it follows another %s than the one that the database holds', held.date)
    WHEN held.date < file.date AND held.date > coalesce(file.predecessor_date, '-infinity')
      THEN format('it does not follow %s, which the database holds of this workstation', held.date)
    WHEN held.date > file.date AND coalesce(held.predecessor_date, '-infinity') < file.date
      THEN format('it is no part of the chain: %s, which the database holds, does not follow it', held.date)
    END AS words) found
  WHERE words IS NOT NULL AND held.file_id IN (
    (SELECT id FROM bestfive.day_files WHERE workstation = file.workstation AND date < file.date
      ORDER BY date DESC, id DESC LIMIT 1)
    UNION ALL
    (SELECT id FROM bestfive.day_files WHERE workstation = file.workstation AND date > file.date
      ORDER BY date, id LIMIT 1))
  ORDER BY held.date LIMIT 1
$$;

-- The only way in. One statement, so a day is taken whole or not at all, and a sender that hangs holds no lock.
-- `extends` is the head held before, which the sender has found in the file. False where nothing was new.
CREATE FUNCTION bestfive.take_day(day jsonb, pieces bytea[], positions bigint[], entries text[], controls text[])
RETURNS boolean LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  sent record;
  file bestfive.day_files;
  held bestfive.held_days;
  own text;
  inherited text;
  fault text;
BEGIN
  SELECT * INTO sent FROM jsonb_to_record(day) AS (mode text, date date, chain text, predecessor_date date,
    predecessor_head text, replaces text, head text, extends text, key text, last_position bigint, dates date[],
    header text, seal text, quoting text, accept text, doubt text);
  IF sent.mode IS DISTINCT FROM (SELECT mode FROM bestfive.firm) THEN
    RAISE EXCEPTION 'practice and live records never mix';
  END IF;
  IF (bestfive.as_jsonb(sent.header) @> jsonb_build_object('kinds', '[]'::jsonb, 'traders', '[]'::jsonb,
      'reportedDates', '[]'::jsonb, 'info', jsonb_build_object('date', day -> 'date', 'mode', sent.mode,
      'head', sent.head, 'fingerprint', sent.key, 'lastPosition', sent.last_position))) IS NOT TRUE THEN
    RAISE EXCEPTION 'its header is not that of the day';
  END IF;
  PERFORM pg_advisory_xact_lock(hashtext('bestfive.days'));
  IF EXISTS (SELECT FROM bestfive.day_heads WHERE head = sent.head) THEN
    RETURN false;
  END IF;

  SELECT * INTO held FROM bestfive.held_days WHERE chain = sent.chain;
  IF held.sealed THEN
    RAISE EXCEPTION 'the database holds it sealed, with the head %', held.head;
  ELSIF held.head IS DISTINCT FROM sent.extends THEN
    RAISE EXCEPTION 'another push of % came between. Try again', sent.date USING ERRCODE = 'serialization_failure';
  ELSIF sent.last_position < held.last_position THEN
    RAISE EXCEPTION 'it ends before the head that the database holds, %', held.head;
  END IF;

  SELECT workstation INTO own FROM bestfive.day_files
  WHERE id = (SELECT file_id FROM bestfive.day_heads WHERE key = sent.key LIMIT 1);
  SELECT workstation INTO inherited FROM bestfive.day_files
  WHERE id = coalesce(held.file_id, (SELECT file_id FROM bestfive.day_heads WHERE head = sent.predecessor_head));
  file := ROW(held.file_id, sent.chain, coalesce(held.workstation, inherited, own, sent.key), sent.date,
    sent.predecessor_date, sent.predecessor_head);

  -- After damage a day goes on in a second file, and what was held of the first still counts.
  SELECT head INTO fault FROM bestfive.held_days
  WHERE workstation = file.workstation AND date = sent.date AND held.file_id IS NULL
    AND (sealed OR sent.replaces IS NULL);
  IF FOUND THEN
    RAISE EXCEPTION 'the database holds another file of this workstation for that day, with the head %', fault;
  END IF;
  SELECT predecessor_head INTO fault FROM bestfive.day_files
  WHERE workstation = file.workstation AND date > sent.date AND predecessor_date = sent.date
    AND predecessor_head <> sent.head AND sent.seal IS NOT NULL;
  IF FOUND THEN
    RAISE EXCEPTION 'the day after it, which the database holds, knows it by another head, %', fault;
  END IF;

  fault := CASE
    WHEN inherited IS NOT NULL AND own IS DISTINCT FROM inherited
      THEN format('it has another key, %s, than the database holds for this workstation', sent.key)
    WHEN held.file_id IS NULL THEN coalesce(bestfive.break_in_chain(file), sent.doubt) END;
  IF fault IS NOT NULL AND coalesce(trim(sent.accept), '') = '' THEN
    RAISE EXCEPTION '%. If there is a good reason, compliance can push it with --accept', fault;
  ELSIF fault IS NOT NULL AND NOT (pg_has_role(session_user, 'bestfive_compliance', 'USAGE')
      OR pg_has_role(session_user, current_user, 'USAGE')) THEN
    RAISE EXCEPTION '%. Only compliance may accept that', fault;
  END IF;

  IF file.id IS NULL THEN
    INSERT INTO bestfive.day_files (chain, workstation, date, predecessor_date, predecessor_head)
    VALUES (file.chain, file.workstation, file.date, file.predecessor_date, file.predecessor_head)
    RETURNING id INTO file.id;
  END IF;
  INSERT INTO bestfive.day_heads (file_id, head, key, last_position, dates, header, seal, quoting, accepted)
  VALUES (file.id, sent.head, sent.key, sent.last_position, sent.dates, sent.header, sent.seal, sent.quoting,
    fault || '. The reason given: ' || sent.accept);
  INSERT INTO bestfive.pieces (data) SELECT unnest(pieces) ON CONFLICT DO NOTHING;

  WITH added AS (
    SELECT position, body, event, event ->> 'kind' AS kind, event ->> 'kind' IN
      ('fill', 'phoneTrade', 'phoneTradeWithdrawn', 'confirmation', 'tradeCancelled') AS of_trade
    FROM unnest(positions, entries) AS entry (position, body), bestfive.as_jsonb(body) event
    WHERE position > coalesce(held.last_position, 0) AND position <= sent.last_position
  ), trades AS (
    INSERT INTO bestfive.trade_entries
    SELECT CASE kind WHEN 'tradeCancelled' THEN (event ->> 'date')::date ELSE file.date END, event ->> 'tradeId', kind,
      coalesce(event ->> 'isin', ''), coalesce(event ->> 'side', ''), (event -> 'venueUs')::bigint,
      CASE WHEN kind LIKE 'phone%' THEN (event -> 'localUs')::bigint ELSE 0 END, file.id, position, body
    FROM added WHERE of_trade ON CONFLICT DO NOTHING
  )
  INSERT INTO bestfive.day_entries SELECT file.id, position, kind, body FROM added WHERE NOT of_trade;
  PERFORM bestfive.take_control_events(controls);
  RETURN true;
END $$;

REVOKE EXECUTE ON FUNCTION bestfive.take_day, bestfive.take_control_events FROM PUBLIC;
GRANT EXECUTE ON FUNCTION bestfive.take_day, bestfive.take_control_events
  TO bestfive_trader, bestfive_risk, bestfive_compliance, bestfive_supervisor;
GRANT SELECT ON bestfive.pieces, bestfive.day_files, bestfive.day_heads, bestfive.day_entries,
  bestfive.trade_entries, bestfive.control_events, bestfive.held_days TO bestfive_member;
