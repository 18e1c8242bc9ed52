-- Who may record which fact. A terminal, a push and psql all insert into bestfive.facts, and so all meet
-- guard_fact. What needs a second person waits in bestfive.proposals until bestfive.decide moves it on.
CREATE TABLE bestfive.proposals (LIKE bestfive.facts, approvers text[] NOT NULL, PRIMARY KEY (id));
CALL bestfive.make_append_only('bestfive.proposals');

CREATE VIEW bestfive.waiting_proposals AS
SELECT * FROM bestfive.proposals proposal
WHERE NOT EXISTS (SELECT FROM bestfive.decisions WHERE fact = proposal.id)
  AND NOT EXISTS (
    SELECT FROM bestfive.facts
    WHERE proposal.kind = 'certificate' AND kind = 'withdrawal' AND bestfive.as_jsonb(body) ->> 'fact' = proposal.id);

GRANT SELECT ON bestfive.proposals, bestfive.waiting_proposals TO bestfive_member;

-- Empty for a name that is no login.
CREATE FUNCTION bestfive.roles_of(login text) RETURNS text[] LANGUAGE sql STABLE
RETURN ARRAY(
  SELECT role FROM pg_roles, unnest(ARRAY['trader', 'risk', 'compliance', 'supervisor']) role
  WHERE rolname = login AND rolcanlogin AND pg_has_role(oid, 'bestfive_' || role, 'USAGE'));

CREATE FUNCTION bestfive.is_owner(login text) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (
  SELECT FROM pg_roles, pg_class
  WHERE rolname = login AND pg_class.oid = 'bestfive.facts'::regclass AND pg_has_role(pg_roles.oid, relowner, 'USAGE'));

-- The owner brings in what was recorded before there was a database. That ends once anybody else has used it.
CREATE FUNCTION bestfive.takes_history() RETURNS boolean LANGUAGE sql STABLE
RETURN bestfive.is_owner(session_user)
  AND NOT EXISTS (SELECT FROM bestfive.proposals WHERE login <> session_user)
  AND NOT EXISTS (SELECT FROM bestfive.facts WHERE login < session_user::text COLLATE "default")
  AND NOT EXISTS (SELECT FROM bestfive.facts WHERE login > session_user::text COLLATE "default");
CREATE INDEX ON bestfive.facts (login);

CREATE FUNCTION bestfive.refuse(words text, VARIADIC parts text[] DEFAULT '{}') RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION USING MESSAGE = format(words, VARIADIC parts), ERRCODE = 'insufficient_privilege';
END $$;

CREATE FUNCTION bestfive.require_role(login text, wanted text[], deed text) RETURNS void LANGUAGE sql
RETURN CASE WHEN NOT bestfive.roles_of(login) && wanted
  THEN bestfive.refuse('only the role %s may %s, and %s does not have it', array_to_string(wanted, ' or '), deed, login) END;

CREATE FUNCTION bestfive.require_sign_off(login text, day date) RETURNS void LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM bestfive.require_role(login, '{compliance}', 'sign off a day');
  IF EXISTS (SELECT FROM bestfive.facts WHERE kind = 'traded' AND holds_from = day AND author = require_sign_off.login) THEN
    PERFORM bestfive.refuse('nobody signs off a day on which they traded, and %s traded on %s', login, day::text);
  END IF;
END $$;

-- Raises unless `login` may record the fact. Returns the roles of which one must approve it: none where the
-- database's own word is enough, and null where the fact needs no decision.
CREATE FUNCTION bestfive.approvers_of(fact bestfive.facts, login text) RETURNS text[] LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  stated jsonb := bestfive.as_jsonb(fact.body);
  act text := stated #>> '{act,kind}';
  target text;
  approvers text[];
BEGIN
  CASE fact.kind
  WHEN 'limits' THEN
    IF jsonb_typeof(stated -> 'changes') IS DISTINCT FROM 'object' THEN
      PERFORM bestfive.refuse('a change of the limits must name its changes');
    END IF;
    PERFORM bestfive.refuse('there is no limit %s that can be %s', key, value::text)
    FROM jsonb_each(stated -> 'changes') WHERE NOT bestfive.is_limit(key, value);
    IF NOT EXISTS (SELECT FROM jsonb_each_text(stated -> 'changes') WHERE bestfive.loosens(key, value)) THEN
      RETURN '{}';
    END IF;
    IF stated ? 'tightens' THEN
      PERFORM bestfive.refuse('it is no tightening, since the firm''s own limit is tighter');
    END IF;
    approvers := '{risk}';
  WHEN 'certificate' THEN
    approvers := '{risk}';
  WHEN 'ruleChange', 'country' THEN
    approvers := '{compliance}';
  WHEN 'override' THEN
    PERFORM bestfive.require_role(login, '{trader,supervisor}', 'ask for an override');
    approvers := '{risk,supervisor}';
  WHEN 'withdrawal' THEN
    SELECT kind INTO target FROM bestfive.facts WHERE id = stated ->> 'fact'
    UNION ALL SELECT kind FROM bestfive.proposals WHERE id = stated ->> 'fact';
    IF target IN ('certificate', 'fees') THEN RETURN NULL; END IF;
    IF target IS DISTINCT FROM 'import' THEN
      PERFORM bestfive.refuse('only an import, a certificate or fees on record can be withdrawn. Anything else is changed again');
    END IF;
    approvers := '{compliance}';
  WHEN 'review' THEN
    IF act IS NULL OR act NOT IN ('note', 'marketDataReleased') THEN
      IF act = 'signOff' THEN
        PERFORM bestfive.require_sign_off(login, fact.holds_from);
      END IF;
      PERFORM bestfive.require_role(login, '{compliance}', 'work on a case');
      IF fact.author <> login THEN
        PERFORM bestfive.refuse('it was written under the name %s, and not by a login', fact.author);
      END IF;
    END IF;
    RETURN NULL;
  WHEN 'quotes' THEN
    -- The first release kept a day's rules with its log. They would be a change of rules that nobody approved.
    IF stated ? 'rules' AND NOT bestfive.is_owner(session_user) THEN
      RAISE EXCEPTION 'only the database''s owner can push a log that brings rules of its own' USING ERRCODE = 'P0101';
    END IF;
    RETURN NULL;
  WHEN 'import', 'venueReport', 'peers', 'exemption', 'peerEdits', 'openingPosition', 'appetite', 'traded',
    'ownerNamed', 'bondsHandedOver', 'bondsTakenBack', 'eventScheduled', 'eventCancelled',
    'fees', 'lifted', 'restarted' THEN
    RETURN NULL;
  ELSE
    PERFORM bestfive.refuse('nobody may record a fact of the kind %s', fact.kind);
  END CASE;
  IF coalesce(stated ->> CASE fact.kind WHEN 'certificate' THEN 'evidence' ELSE 'reason' END, '') !~ '\S' THEN
    PERFORM bestfive.refuse('it needs a reason, and then a second person');
  END IF;
  RETURN approvers;
END $$;

-- Terminals learn of a decision as a fact. Its order is that of bestfive.decisions.
CREATE FUNCTION bestfive.record_decision(fact bestfive.facts, outcome text, approver text, note text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  now_us bigint := extract(epoch FROM now()) * 1e6;
BEGIN
  INSERT INTO bestfive.decisions (fact, outcome, login, approver, note) VALUES (fact.id, outcome, fact.login, approver, note);
  INSERT INTO bestfive.facts (id, kind, version, author, recorded_us, venue_us, merge_order, holds_from, body)
  SELECT 'decision-' || fact.id, 'decision', 2, coalesce(approver, fact.login), now_us,
    -- A practice market has a clock of its own.
    CASE WHEN approver IS NULL THEN fact.venue_us WHEN mode = 'live' THEN now_us
      ELSE fact.venue_us + extract(epoch FROM now() - fact.received_at) * 1e6 END,
    greatest(now_us, (SELECT max(merge_order) + 1 FROM bestfive.facts WHERE kind = 'decision')), fact.holds_from,
    json_build_object('fact', fact.id, 'outcome', outcome, 'login', fact.login, 'note', note)
  FROM bestfive.firm;
END $$;
REVOKE EXECUTE ON FUNCTION bestfive.record_decision FROM PUBLIC;

CREATE FUNCTION bestfive.guard_fact() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  is_login boolean := bestfive.roles_of(NEW.author) <> '{}';
  is_held boolean := EXISTS (SELECT FROM bestfive.facts WHERE id = NEW.id);
  proposal bestfive.proposals := (SELECT it FROM bestfive.proposals it WHERE id = NEW.id);
  approvers text[];
BEGIN
  -- Only record_decision makes these two true, and it fills their place in the same transaction.
  IF NEW.kind = 'decision' THEN
    IF is_held OR NOT EXISTS (SELECT FROM bestfive.decisions WHERE fact = substring(NEW.id FROM '^decision-(.*)')) THEN
      PERFORM bestfive.refuse('only the database records a decision. Use bestfive.decide');
    END IF;
    RETURN NEW;
  END IF;
  IF proposal.id IS NOT NULL THEN
    IF is_held OR NOT EXISTS (SELECT FROM bestfive.decisions WHERE fact = NEW.id AND outcome = 'approved') THEN
      RETURN NULL;
    END IF;
    NEW.login := proposal.login;
    RETURN NEW;
  END IF;

  -- Whoever took one of these ids first would keep the real fact out.
  IF NEW.id ~ '^(decision|refusal|connected)-'
    OR NEW.id LIKE 'traded-%' AND NEW.id <> concat_ws('-', NEW.kind, to_char(NEW.holds_from, 'YYYY-MM-DD'), NEW.author)
    OR NEW.kind = 'connected' OR NEW.version NOT BETWEEN 1 AND 2
    OR NEW.holds_from NOT BETWEEN '1000-01-01' AND '9999-12-31'
    OR least(NEW.merge_order, NEW.recorded_us, NEW.venue_us) < 0 OR greatest(NEW.merge_order, NEW.recorded_us, NEW.venue_us) > 8e15 THEN
    PERFORM bestfive.refuse('no terminal records a fact with this id, kind, version, date or time');
  END IF;

  IF NOT is_login AND bestfive.takes_history() THEN
    -- Old limits and certificates are kept for the reports. Without a decision they bind no terminal.
    IF NOT is_held AND (NEW.kind IN ('ruleChange', 'country') OR NEW.kind = 'withdrawal' AND EXISTS (
      SELECT FROM bestfive.facts WHERE id = bestfive.as_jsonb(NEW.body) ->> 'fact' AND kind <> 'limits')) THEN
      NEW.login := NEW.author;
      PERFORM bestfive.record_decision(NEW, 'accepted', NULL, 'From before the database');
      NEW.login := session_user;
      NEW.position := NEW.position + 1;
    END IF;
    RETURN NEW;
  END IF;
  -- The lower merge_order would stand, and so replace what was taken.
  IF is_held THEN RETURN NULL; END IF;

  IF is_login AND bestfive.is_owner(session_user) THEN
    -- A folder that IT pushes gets no further than its user would.
    NEW.login := NEW.author;
  ELSIF bestfive.roles_of(session_user) = '{}' AND NOT bestfive.is_owner(session_user) THEN
    PERFORM bestfive.refuse('the login %s has no role, and may only read', session_user::text);
  -- That somebody traded must arrive even if another person is the next to sign in there.
  ELSIF is_login AND NEW.author <> session_user
    AND NOT (NEW.kind = 'traded' AND bestfive.roles_of(NEW.author) && '{trader,supervisor}') THEN
    RAISE EXCEPTION 'only % can send what % recorded', NEW.author, NEW.author USING ERRCODE = 'P0101';
  END IF;
  IF NEW.part_of IS NOT NULL AND (NEW.kind NOT IN ('quotes', 'venueReport', 'peers', 'exemption', 'openingPosition', 'ruleChange')
    OR EXISTS (SELECT FROM bestfive.facts WHERE id = NEW.part_of)) THEN
    PERFORM bestfive.refuse('it cannot become part of the import %s', NEW.part_of);
  END IF;

  approvers := bestfive.approvers_of(NEW, NEW.login);
  IF approvers <> '{}' THEN
    INSERT INTO bestfive.proposals SELECT NEW.*, approvers;
    RAISE NOTICE 'it waits for a second person with the role %', array_to_string(approvers, ' or ');
    RETURN NULL;
  ELSIF approvers = '{}' THEN
    PERFORM bestfive.record_decision(NEW, 'accepted', NULL, '');
    -- The decision has taken this one's position.
    NEW.position := NEW.position + 1;
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER b_guard BEFORE INSERT ON bestfive.facts FOR EACH ROW EXECUTE FUNCTION bestfive.guard_fact();

-- Whoever proposed a change may take it back, by rejecting it.
CREATE FUNCTION bestfive.decide(proposal_id text, approve boolean, note text DEFAULT '') RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  proposal bestfive.waiting_proposals;
  fact bestfive.facts;
  is_own boolean;
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('bestfive.facts'));
  SELECT * INTO proposal FROM bestfive.waiting_proposals WHERE id = proposal_id;
  IF NOT FOUND OR approve IS NULL THEN
    PERFORM bestfive.refuse('no such proposal is waiting. Somebody may have decided on it already');
  END IF;
  -- What was made offline and sent by somebody else names only the system account.
  is_own := session_user IN (proposal.login, proposal.author, coalesce(bestfive.as_jsonb(proposal.body) ->> 'account', ''));
  IF is_own AND approve THEN
    PERFORM bestfive.refuse('nobody approves their own proposal. It needs a second person');
  ELSIF NOT is_own THEN
    PERFORM bestfive.require_role(session_user, proposal.approvers, 'decide on this');
    IF NOT approve AND coalesce(note, '') !~ '\S' THEN
      PERFORM bestfive.refuse('say why it is rejected');
    END IF;
  END IF;
  fact := jsonb_populate_record(fact, to_jsonb(proposal));
  PERFORM bestfive.record_decision(fact, CASE WHEN approve THEN 'approved' ELSE 'rejected' END, session_user, coalesce(note, ''));
  IF approve THEN
    INSERT INTO bestfive.facts SELECT fact.*;
  END IF;
END $$;
REVOKE EXECUTE ON FUNCTION bestfive.decide FROM PUBLIC;
GRANT EXECUTE ON FUNCTION bestfive.decide TO bestfive_member;
