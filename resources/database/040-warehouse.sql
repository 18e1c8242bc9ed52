-- The views that the firm's warehouse reads. Their columns are a promise: add, but never rename or remove.

CREATE TYPE bestfive.scheme_day AS (market text, scheme text, isin text, description text, "group" text,
  unit text, cap numeric, "capBasis" text, "requiredSeconds" numeric, "quotedSeconds" numeric,
  "compliantSeconds" numeric, "exemptSeconds" numeric, "unobservedSeconds" numeric, "bestSpread" numeric,
  "bestSize" numeric, ratio numeric, "possibleRatio" numeric, "lowerBound" boolean, verdict text, coverage text,
  source text);

CREATE FUNCTION bestfive.are_scheme_days(days jsonb) RETURNS boolean LANGUAGE sql STABLE
RETURN (SELECT count(*) = count(isin) FROM jsonb_populate_recordset(NULL::bestfive.scheme_day, days));

-- The firm's figures of a day, as a push worked them out. It is a cache for SQL, and no report reads it.
CREATE TABLE bestfive.figures (
  date date,
  basis text,
  scheme_days jsonb NOT NULL CHECK (bestfive.are_scheme_days(scheme_days)),
  -- Why the day has no figures.
  fault text,
  login text NOT NULL DEFAULT session_user,
  worked_out_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  PRIMARY KEY (date, basis)
);
CALL bestfive.make_append_only('bestfive.figures');

CREATE VIEW bestfive.withdrawals AS
SELECT bestfive.as_jsonb(body) ->> 'fact' AS fact FROM bestfive.facts WHERE kind = 'withdrawal';

-- For each date from the first on record to the last, a count of all that its figures rest on. Nothing is ever
-- taken away, so the count changes whenever they may have.
CREATE VIEW bestfive.day_bases AS
WITH heads AS (
  SELECT date, count(*) AS count FROM bestfive.day_heads, unnest(dates) date GROUP BY date
), facts AS (
  SELECT holds_from AS date, kind, kind IN ('ruleChange', 'country') AS of_rules,
    1 + (part_of IS NOT NULL AND part_of IN (SELECT id FROM bestfive.facts WHERE kind = 'import'))::integer
      + (id IN (SELECT fact FROM bestfive.withdrawals))::integer
      + (coalesce(part_of, id) IN (SELECT fact FROM bestfive.withdrawals))::integer AS count
  FROM bestfive.facts
  WHERE kind IN ('exemption', 'quotes', 'venueReport', 'peers', 'ruleChange', 'country')
), of_days AS (
  SELECT date, sum(count) AS count FROM facts WHERE NOT of_rules GROUP BY date
), of_rules AS MATERIALIZED (
  SELECT date, sum(count) AS count FROM facts WHERE of_rules GROUP BY date
), dates AS (
  -- A mistyped year must not bring in centuries.
  SELECT date + generate_series(0, least(coalesce(lead(date) OVER (ORDER BY date) - date - 1, 0), 366)) AS date
  FROM (SELECT date FROM heads UNION SELECT date FROM facts WHERE kind IN ('quotes', 'venueReport')) recorded
)
SELECT date, format('%s/%s/%s', heads.count, of_days.count,
  -- A recorded day carries its own rules, so a later change does not reach it.
  (SELECT sum(count) FROM of_rules WHERE of_rules.date <= dates.date OR heads.count IS NULL)) AS basis
FROM dates LEFT JOIN heads USING (date) LEFT JOIN of_days USING (date);

CREATE SCHEMA warehouse;

CREATE VIEW warehouse.days AS
SELECT date, workstation, sealed, head, key, last_position AS entries,
  ARRAY(SELECT jsonb_array_elements_text(bestfive.as_jsonb(header) -> 'traders')) AS traders,
  accepted, login, received_at
FROM bestfive.held_days;

CREATE VIEW warehouse.figures AS
SELECT date, day.market, day.scheme, day.isin, day.description, day."group" AS instrument_group, day.unit, day.cap,
  day."capBasis" AS cap_basis, day."requiredSeconds" AS required_seconds, day."quotedSeconds" AS quoted_seconds,
  day."compliantSeconds" AS compliant_seconds, day."exemptSeconds" AS exempt_seconds,
  day."unobservedSeconds" AS unobserved_seconds, day."bestSpread" AS best_spread, day."bestSize" AS best_size,
  day.ratio, day."possibleRatio" AS possible_ratio, day."lowerBound" AS lower_bound, day.verdict, day.coverage,
  day.source, latest.basis = bases.basis AS up_to_date, latest.login, latest.worked_out_at
FROM bestfive.day_bases bases,
  LATERAL (SELECT basis, scheme_days, login, worked_out_at FROM bestfive.figures WHERE date = bases.date
    ORDER BY basis = bases.basis DESC, worked_out_at DESC LIMIT 1) latest,
  jsonb_populate_recordset(NULL::bestfive.scheme_day, latest.scheme_days) day;

-- The same trades as "bestfive export trades" lists.
CREATE VIEW warehouse.trades AS
SELECT date, trade_id, bestfive.instant(coalesce(event ->> 'agreedUs', event ->> 'venueUs')::bigint) AS time, isin, side,
  (event ->> 'price')::numeric AS price, (event ->> 'size')::numeric AS size, kind = 'phoneTrade' AS by_telephone,
  (event ->> 'passive')::boolean AS passive, coalesce((event ->> 'marketMaking')::boolean, false) AS market_making,
  event ->> 'trader' AS trader, event ->> 'algorithm' AS algorithm,
  CASE WHEN EXISTS (SELECT FROM bestfive.trade_entries
    WHERE date = trade.date AND trade_id = trade.trade_id AND kind = 'tradeCancelled')
    THEN 'cancelled' ELSE 'done' END AS status,
  (confirmed ->> 'settlementDate')::date AS settlement_date, coalesce(confirmed, event) ->> 'counterparty' AS counterparty,
  confirmed ->> 'account' AS account,
  (SELECT workstation FROM bestfive.day_files WHERE id = file_id) AS workstation, position AS entry
FROM (
  -- The venue's own report takes the place of what was confirmed by telephone.
  SELECT DISTINCT ON (date, trade_id, isin, side) * FROM bestfive.trade_entries entry
  WHERE kind = 'fill' OR kind = 'phoneTrade' AND NOT EXISTS (SELECT FROM bestfive.trade_entries
    WHERE date = entry.date AND trade_id = entry.trade_id AND kind = 'phoneTradeWithdrawn'
      AND file_id = entry.file_id AND position > entry.position)
  ORDER BY date, trade_id, isin, side, kind = 'fill' DESC, local_us DESC, venue_us
) trade
CROSS JOIN bestfive.as_jsonb(body) event
LEFT JOIN LATERAL (SELECT bestfive.as_jsonb(body) AS confirmed FROM bestfive.trade_entries
  WHERE date = trade.date AND trade_id = trade.trade_id AND kind = 'confirmation'
  ORDER BY venue_us DESC LIMIT 1) confirmation ON true;

CREATE VIEW warehouse.control_events AS
SELECT date, id, bestfive.instant((event ->> 'atUs')::bigint) AS time, event ->> 'kind' AS kind, event ->> 'isin' AS isin,
  event ->> 'what' AS what, event -> 'changes' AS changes, event ->> 'actor' AS actor, event ->> 'reason' AS reason,
  (event ->> 'wantsApproval')::boolean AS wants_approval, event ->> 'approver' AS approver, login
FROM bestfive.control_events, bestfive.as_jsonb(body) event;

CREATE VIEW warehouse.facts AS
SELECT id, kind, holds_from, bestfive.instant(recorded_us) AS recorded_at, author, login, part_of,
  id IN (SELECT fact FROM bestfive.withdrawals)
    OR coalesce(part_of, id) IN (SELECT fact FROM bestfive.withdrawals) AS withdrawn,
  bestfive.as_jsonb(body) AS body
FROM bestfive.facts fact
WHERE NOT EXISTS (SELECT FROM bestfive.facts WHERE id = fact.id AND merge_order < fact.merge_order);

GRANT USAGE ON SCHEMA warehouse TO bestfive_member;
GRANT SELECT ON ALL TABLES IN SCHEMA warehouse TO bestfive_member;
GRANT SELECT ON bestfive.figures, bestfive.day_bases TO bestfive_member;
GRANT INSERT (date, basis, scheme_days, fault) ON bestfive.figures
  TO bestfive_trader, bestfive_risk, bestfive_compliance, bestfive_supervisor;
