-- What the database has decided about the facts that need it, and the limits that follow from that.
CREATE TABLE bestfive.identity (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  id uuid NOT NULL DEFAULT gen_random_uuid()
);
INSERT INTO bestfive.identity DEFAULT VALUES;
CALL bestfive.make_append_only('bestfive.identity');

-- `login` sent the fact. `approver` is the second person, or null where none was needed.
CREATE TABLE bestfive.decisions (
  fact text PRIMARY KEY,
  position bigint NOT NULL UNIQUE GENERATED ALWAYS AS IDENTITY,
  outcome text NOT NULL CHECK (outcome IN ('accepted', 'approved', 'rejected')),
  login text NOT NULL,
  approver text,
  note text NOT NULL,
  decided_at timestamptz NOT NULL DEFAULT now(),
  CHECK ((outcome = 'accepted') = (approver IS NULL)),
  CHECK (outcome <> 'approved' OR approver <> login)
);
CALL bestfive.make_append_only('bestfive.decisions');

CREATE TABLE bestfive.default_limits (path text PRIMARY KEY, value text NOT NULL);
INSERT INTO bestfive.default_limits VALUES
  ('collarBp', '25'), ('collarPoints', '3'), ('messagesPerSecond', '500'), ('fillsPerInstrument', '8'),
  ('fillsPerDesk', '40'), ('fillSeconds', '30'), ('overrideNeeds', 'reason'),
  ('EUR.maxSize', '100'), ('EUR.maxValue', '150'), ('EUR.maxPosition', '1000'),
  ('EUR.maxBondDv01', '1000000'), ('EUR.maxTotalDv01', '4000000'),
  ('DKK.maxSize', '750'), ('DKK.maxValue', '1000'), ('DKK.maxPosition', '7500'),
  ('DKK.maxBondDv01', '7500000'), ('DKK.maxTotalDv01', '30000000');
CALL bestfive.make_append_only('bestfive.default_limits');

-- The limits in force. A currency that lacks one has that of EUR.
CREATE VIEW bestfive.limits AS
WITH chosen AS (
  SELECT DISTINCT ON (change.key) change.key AS path, change.value
  FROM bestfive.facts fact
  JOIN bestfive.decisions decision ON decision.fact = fact.id,
    jsonb_each_text(bestfive.as_jsonb(fact.body) -> 'changes') change
  WHERE fact.kind = 'limits'
  ORDER BY change.key, decision.position DESC
)
SELECT path, coalesce(chosen.value, initial.value) AS value
FROM chosen FULL JOIN bestfive.default_limits initial USING (path)
WHERE coalesce(chosen.value, initial.value) IS NOT NULL;

-- Every terminal folds these values, so one that it could not read must never get in.
CREATE FUNCTION bestfive.is_limit(path text, value jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(CASE
  WHEN path = 'overrideNeeds' THEN value IN ('"reason"', '"authorisation"')
  WHEN path IN ('messagesPerSecond', 'fillsPerInstrument', 'fillsPerDesk', 'fillSeconds') THEN
    CASE WHEN value::text ~ '^[1-9][0-9]{0,6}$'
      THEN value::text::integer <= CASE path WHEN 'fillSeconds' THEN 3600 ELSE 1000000 END END
  WHEN path ~ '^(collar(Bp|Points)|positionByIsin\.[A-Z]{2}[A-Z0-9]{9}[0-9]|[A-Z]{3}\.max(Size|Value|Position|BondDv01|TotalDv01))$' THEN
    value = 'null' OR (value::text ~ '^"[0-9]{1,8}(\.[0-9]{1,6})?"$' AND value::text ~ '[1-9]')
END, false);

-- The terminal has the same rule in limit-changes.ts, and a test holds the two together.
CREATE FUNCTION bestfive.loosens(limit_path text, proposed text) RETURNS boolean LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  held jsonb := (SELECT jsonb_object_agg(path, value) FROM bestfive.limits);
  old text := coalesce(held ->> limit_path, held ->> regexp_replace(limit_path, '^[A-Z]{3}\.', 'EUR.'));
  lowest numeric;
  highest numeric;
BEGIN
  IF limit_path LIKE 'positionByIsin.%' THEN
    -- A bond's currency is not known here, so a limit of its own is set against every currency's.
    SELECT min(value::numeric), max(value::numeric) INTO lowest, highest
    FROM jsonb_each_text(held) WHERE key LIKE '%.maxPosition';
    RETURN CASE WHEN proposed IS NULL THEN coalesce(old::numeric < highest, false)
      ELSE proposed::numeric > coalesce(old::numeric, lowest) END;
  END IF;
  IF proposed IS NULL THEN RETURN true; END IF;
  IF limit_path = 'overrideNeeds' THEN RETURN proposed = 'reason' AND old = 'authorisation'; END IF;
  -- Fills that are counted over a shorter time stop the desk less often.
  IF limit_path = 'fillSeconds' THEN RETURN proposed::numeric < old::numeric; END IF;
  RETURN proposed::numeric > old::numeric;
END $$;

GRANT SELECT ON bestfive.identity, bestfive.decisions, bestfive.default_limits, bestfive.limits TO bestfive_member;
