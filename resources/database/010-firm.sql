-- The schema, the roles, and what makes a table append-only.
DO $$
DECLARE
  role text;
BEGIN
  IF current_setting('server_encoding') <> 'UTF8' THEN
    RAISE EXCEPTION 'the database''s encoding is %, and it must be UTF8', current_setting('server_encoding');
  END IF;
  -- Roles belong to the server, so another database there may have made them. A member may read everything.
  IF to_regrole('bestfive_member') IS NULL THEN
    CREATE ROLE bestfive_member NOLOGIN;
  END IF;
  FOREACH role IN ARRAY ARRAY['bestfive_trader', 'bestfive_risk', 'bestfive_compliance', 'bestfive_supervisor'] LOOP
    IF to_regrole(role) IS NULL THEN
      EXECUTE format('CREATE ROLE %I NOLOGIN IN ROLE bestfive_member', role);
    END IF;
  END LOOP;
END $$;

CREATE SCHEMA bestfive;
GRANT USAGE ON SCHEMA bestfive TO PUBLIC;

CREATE FUNCTION bestfive.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'what %.% has taken cannot be changed or deleted', TG_TABLE_SCHEMA, TG_TABLE_NAME
    USING ERRCODE = 'insufficient_privilege';
END $$;

-- No role is granted a change. The trigger stops the owner and superusers as well.
CREATE PROCEDURE bestfive.make_append_only(target regclass) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %s
    FOR EACH STATEMENT EXECUTE FUNCTION bestfive.refuse_change()', target);
  EXECUTE format('ALTER TABLE %s ENABLE ALWAYS TRIGGER append_only', target);
END $$;

CREATE TABLE bestfive.migrations (
  name text PRIMARY KEY,
  applied_at timestamptz NOT NULL DEFAULT now()
);
CALL bestfive.make_append_only('bestfive.migrations');

CREATE TABLE bestfive.firm (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  mode text NOT NULL CHECK (mode IN ('practice', 'live'))
);
CALL bestfive.make_append_only('bestfive.firm');

-- A login with no role can then be told so.
GRANT SELECT ON bestfive.migrations, bestfive.firm TO PUBLIC;

-- JSON is kept as the text that was sent. jsonb cannot hold NUL or half a surrogate pair, which JSON.stringify
-- writes as escapes, so those read as U+FFFD. An escaped backslash is set aside first.
CREATE FUNCTION bestfive.as_jsonb(body text) RETURNS jsonb LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN strpos(body, E'\\u') = 0 THEN body ELSE regexp_replace(
  replace(body, E'\\\\', E'\\u005c'), E'\\\\u(0000|d[89a-f][0-9a-f]{2})', E'\\\\ufffd', 'gi') END::jsonb;
