-- POSTGRES
create table maynard_commit_marker (marker_key varchar(80) collate "C" not null primary key, format_version integer not null, marker bytea not null);
-- MARIADB
create table maynard_commit_marker (marker_key varchar(80) character set ascii collate ascii_bin not null primary key, format_version integer not null, marker mediumblob not null) engine = InnoDB;
-- H2
create table maynard_commit_marker (marker_key varchar(80) not null primary key, format_version integer not null, marker varbinary(1000000) not null);
