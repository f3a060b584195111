-- Each worker and server counts up here while it lives. All its connections carry the tag in their name.
-- Unlogged, because a crash of PostgreSQL ends those connections anyway.
create unlogged table pulses (
  tag text primary key,
  beats bigint not null default 0,
  beat_at timestamptz not null default now()
);
