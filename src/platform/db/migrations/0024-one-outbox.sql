-- One workflow for each tenant does whatever the outbox lists.

-- It replaces the workflows and the Temporal Schedules of earlier releases. They stay behind on the task queue that
-- the old id names, and all that they owed is in the outbox.
update installation set id = default;

-- The jobs whose workflow a worker has woken. Without a row, a job is only dispatched once more.
create unlogged table dispatches (
  key text primary key,
  -- Null for a delivery or an alert.
  tenant_id integer,
  first_at timestamptz not null default now(),
  again_at timestamptz not null,
  -- Why Temporal could not be told.
  error text
);

-- The steps that workers have or lately had in hand. Run 0 stands for those that belong to no run.
create unlogged table run_progress (
  run_id integer primary key,
  progress jsonb,
  seen_at timestamptz not null default now(),
  moved_at timestamptz not null default now()
);
create index on run_progress (seen_at);

alter table runs
  -- How many attempts have ended in an error that was no outage.
  add column failures integer not null default 0,
  -- It has pushes that were set aside, and nobody has been told.
  add column is_alert_due boolean not null default false;
create index on runs (tenant_id) where is_alert_due;

alter table tenants drop column have_duties_moved;
create index on tenants (next_change_at) where next_change_at is not null;
create index on tenants (duties_due_at);

alter table schedules drop column version, drop column kept_version, drop column kept_at;
create index on schedules (least(full_due_at, incremental_due_at));

-- While it is pending: when to look again whether it has waited too long.
alter table approvals drop column is_unfollowed, add column review_at timestamptz not null default now();
create index on approvals (review_at) where status = 'PENDING_APPROVAL';

alter table request_keys drop column workflow;
