-- Format 1 of Maynard's log store. Times are milliseconds since 1970, by the database's clock.
create table if not exists maynard_store_member (
  id varchar(36) primary key,
  description varchar(600) not null,
  lease bigint not null,
  presence bigint not null,
  beat bigint not null,
  beat_at bigint not null
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_log (
  log_key bigint primary key,
  id varchar(36) not null,
  name varchar(100) not null unique,
  epoch bigint not null,
  holder varchar(36),
  next_pos bigint not null,
  note longblob not null,
  drained_at bigint not null
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_record (
  log_key bigint not null,
  pos bigint not null,
  body longblob not null,
  primary key (log_key, pos)
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_register (
  name varchar(100) primary key,
  version bigint not null,
  body longblob not null
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_format (
  version integer primary key
) engine = InnoDB character set utf8mb4;
insert ignore into maynard_store_format values (1);
