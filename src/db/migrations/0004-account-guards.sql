-- SAs form one tree under SA_ROOT, and each keeps its tenant and its anchor for life.

create function guard_accounts() returns trigger
language plpgsql as $$
declare
  tenants integer[] := array(select distinct tenant_id from changed);
begin
  call lock_tenants(tenants);

  if exists (
    select
    from changed
    join anchors on anchors.id = changed.anchor_id
    where anchors.tenant_id is distinct from changed.tenant_id
  ) then
    call refuse('an SA and its anchor must belong to the same tenant');
  end if;

  if exists (
    select
    from changed
    join accounts as parent on parent.id = changed.parent_id
    where parent.tenant_id <> changed.tenant_id
  ) then
    call refuse('an SA cannot leave the branch of its tenant');
  end if;

  if exists (
    with recursive above (start_id, id) as (
      select id, parent_id from changed
      union
      select above.start_id, accounts.parent_id from above join accounts using (id)
    )
    select from above where id = start_id
  ) then
    call refuse('the parents of SAs would form a cycle');
  end if;

  insert into pending_checks (sa_id) select id from changed;
  return null;
end $$;

create trigger new_accounts_are_sound
after insert on accounts referencing new table as changed
for each statement execute function guard_accounts();

create trigger changed_accounts_are_sound
after update on accounts referencing new table as changed
for each statement execute function guard_accounts();

create trigger fixed_for_life
before update of id, tenant_id, anchor_id or delete or truncate on accounts
for each statement execute function refuse_rewrite();

create trigger fixed_for_life
before update of id, tenant_id on anchors
for each statement execute function refuse_rewrite();
