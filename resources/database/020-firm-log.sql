-- The firm logs of all workstations, merged. Two of them may record one id, as for a venue's notice: both are
-- kept, and the lower merge_order stands.
CREATE TABLE bestfive.facts (
  position bigint PRIMARY KEY,
  id text NOT NULL,
  kind text NOT NULL,
  version integer NOT NULL,
  author text NOT NULL,
  recorded_us bigint NOT NULL,
  venue_us bigint NOT NULL,
  merge_order bigint NOT NULL,
  holds_from date NOT NULL,
  part_of text,
  lifted_from date,
  body text NOT NULL,
  login text NOT NULL,
  received_at timestamptz NOT NULL,
  UNIQUE (id, merge_order)
);
CREATE INDEX ON bestfive.facts (kind, holds_from);
CALL bestfive.make_append_only('bestfive.facts');

CREATE FUNCTION bestfive.take_fact() RETURNS trigger LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  -- Held until the commit, so that positions become visible in order and a reader skips none.
  PERFORM pg_advisory_xact_lock(hashtext('bestfive.facts'));
  IF EXISTS (SELECT FROM bestfive.facts WHERE id = NEW.id AND merge_order = NEW.merge_order) THEN
    RETURN NULL;
  END IF;
  IF EXISTS (SELECT FROM bestfive.facts WHERE id = NEW.id AND kind <> NEW.kind) THEN
    RAISE EXCEPTION 'the id % belongs to a fact of another kind', NEW.id USING ERRCODE = 'unique_violation';
  END IF;
  IF json_typeof(NEW.body::json) <> 'object' THEN
    RAISE EXCEPTION 'a fact''s body must be a JSON object' USING ERRCODE = 'check_violation';
  END IF;
  NEW.position := (SELECT coalesce(max(position), 0) + 1 FROM bestfive.facts);
  NEW.login := session_user;
  NEW.received_at := now();
  RETURN NEW;
END $$;

-- Triggers fire in the order of their names. This one is first, so a fact that is sent again meets no other rule.
CREATE TRIGGER a_take BEFORE INSERT ON bestfive.facts FOR EACH ROW EXECUTE FUNCTION bestfive.take_fact();

GRANT SELECT, INSERT ON bestfive.facts TO bestfive_member;
