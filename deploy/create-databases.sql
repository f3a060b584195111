-- psql runs this once, at the first start. Neither owner is a superuser, or can enter the other's databases.

\getenv orgline_password ORGLINE_DB_PASSWORD
\getenv temporal_password TEMPORAL_DB_PASSWORD

create role orgline login password :'orgline_password';
create role temporal login password :'temporal_password';

create database orgline owner orgline;
create database temporal owner temporal;
create database temporal_visibility owner temporal;

revoke connect on database orgline, temporal, temporal_visibility from public;
