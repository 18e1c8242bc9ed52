-- Each workstation's present status, and the supervisor's pull. No role may write these tables: all goes through
-- the functions below. A workstation's id is the hash of a token that only it holds, so nobody else can speak for it.
CREATE TABLE bestfive.workstations (
  id text PRIMARY KEY,
  login text NOT NULL,
  name text NOT NULL CHECK (length(name) <= 200),
  status text NOT NULL CHECK (length(status) <= 100000),
  obligations text CHECK (length(obligations) <= 2000000),
  closed boolean NOT NULL DEFAULT false,
  reported_at timestamptz NOT NULL
);

-- `workstations` are those that were not known to be closed.
CREATE TABLE bestfive.pulls (
  id bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  login text NOT NULL,
  ordered_at timestamptz NOT NULL,
  lapses_at timestamptz NOT NULL,
  workstations text[] NOT NULL
);
CREATE INDEX ON bestfive.pulls (lapses_at);
CALL bestfive.make_append_only('bestfive.pulls');

-- `waiting` is for the link to the venue, and `sent` for the venue's answer. `quotes` is how many it removed.
CREATE TABLE bestfive.pull_answers (
  pull bigint NOT NULL REFERENCES bestfive.pulls,
  workstation text NOT NULL,
  state text NOT NULL CHECK (state IN ('waiting', 'sent', 'confirmed', 'failed', 'cannot')),
  quotes integer NOT NULL CHECK (quotes >= 0),
  words text NOT NULL CHECK (length(words) <= 1000),
  login text NOT NULL,
  answered_at timestamptz NOT NULL,
  PRIMARY KEY (pull, workstation, state)
);
CALL bestfive.make_append_only('bestfive.pull_answers');

GRANT SELECT ON bestfive.workstations, bestfive.pulls, bestfive.pull_answers TO bestfive_member;

CREATE FUNCTION bestfive.workstation_id(token text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN left(encode(sha256(convert_to(token, 'UTF8')), 'hex'), 32);

-- Null obligations leave the last ones standing.
CREATE FUNCTION bestfive.report_status(token text, name text, status text, obligations text, closed boolean)
RETURNS void LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  own text := bestfive.workstation_id(token);
BEGIN
  IF NOT EXISTS (SELECT FROM bestfive.workstations WHERE id = own AND login = session_user)
    AND (SELECT count(*) FROM bestfive.workstations WHERE login = session_user) >= 50 THEN
    RAISE EXCEPTION '% has 50 workstations on the supervisor''s screen. Ask for old ones to be removed', session_user
      USING ERRCODE = 'check_violation';
  END IF;
  INSERT INTO bestfive.workstations AS held VALUES (own, session_user, name, status, obligations, closed, now())
  ON CONFLICT (id) DO UPDATE SET login = excluded.login, name = excluded.name, status = excluded.status,
    obligations = coalesce(excluded.obligations, held.obligations), closed = excluded.closed, reported_at = now();
END $$;

-- It comes back if it reports again.
CREATE FUNCTION bestfive.remove_workstation(workstation text)
RETURNS void LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM bestfive.require_role(session_user, '{supervisor}', 'remove a workstation');
  DELETE FROM bestfive.workstations WHERE id = workstation;
END $$;

-- It lapses, since the quotes of a later hour are not those that the supervisor saw.
CREATE FUNCTION bestfive.pull_firm()
RETURNS bigint LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  made bigint;
BEGIN
  PERFORM bestfive.require_role(session_user, '{supervisor}', 'pull the quotes of every workstation');
  -- A double click is one pull, or the second would hide how many quotes the first removed.
  SELECT id INTO made FROM bestfive.pulls WHERE lapses_at > now() AND ordered_at > now() - interval '1 second';
  IF FOUND THEN
    RETURN made;
  END IF;
  INSERT INTO bestfive.pulls (login, ordered_at, lapses_at, workstations)
  VALUES (session_user, clock_timestamp(), clock_timestamp() + interval '2 minutes',
    ARRAY(SELECT id FROM bestfive.workstations WHERE NOT closed))
  RETURNING id INTO made;
  RETURN made;
END $$;

-- The latest pull, while it stands and this workstation has not seen it through. The database's clock decides.
CREATE FUNCTION bestfive.pull_due(token text) RETURNS TABLE (id bigint, login text) LANGUAGE sql STABLE
BEGIN ATOMIC
  SELECT latest.id, latest.login
  FROM (SELECT id, login FROM bestfive.pulls WHERE lapses_at > now() ORDER BY id DESC LIMIT 1) latest
  WHERE NOT EXISTS (SELECT FROM bestfive.pull_answers
    WHERE pull = latest.id AND workstation = bestfive.workstation_id(token) AND state IN ('confirmed', 'failed'));
END;

CREATE FUNCTION bestfive.answer_pull(token text, pull bigint, state text, quotes integer, words text)
RETURNS void LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
BEGIN ATOMIC
  INSERT INTO bestfive.pull_answers
  SELECT answer_pull.pull, id, answer_pull.state, answer_pull.quotes, answer_pull.words, session_user, clock_timestamp()
  FROM bestfive.workstations WHERE id = bestfive.workstation_id(token)
  ON CONFLICT DO NOTHING;
END;

REVOKE EXECUTE ON FUNCTION bestfive.report_status, bestfive.answer_pull, bestfive.remove_workstation, bestfive.pull_firm
  FROM PUBLIC;
GRANT EXECUTE ON FUNCTION bestfive.report_status, bestfive.answer_pull, bestfive.remove_workstation, bestfive.pull_firm
  TO bestfive_trader, bestfive_risk, bestfive_compliance, bestfive_supervisor;
