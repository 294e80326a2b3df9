-- DDL is not transactional, so each statement can be run again after a crash.

CREATE TABLE IF NOT EXISTS pims_server (
  name      VARBINARY(767)       NOT NULL PRIMARY KEY,
  server_id VARCHAR(16) ${exact} NOT NULL UNIQUE,
  -- Every id made from a lower value may have been given out.
  clock     BIGINT               NOT NULL
);

CREATE TABLE IF NOT EXISTS pims_client (
  client_key VARCHAR(128) ${exact} NOT NULL PRIMARY KEY,
  server_id  VARCHAR(16) ${exact}  NOT NULL,
  -- Which start of that server holds the row.
  run        BIGINT                NOT NULL,
  linger_ms  BIGINT                NOT NULL
);

CREATE TABLE IF NOT EXISTS pims_object (
  id         VARCHAR(32) ${exact}  NOT NULL PRIMARY KEY,
  epoch      BIGINT                NOT NULL,
  server_id  VARCHAR(16) ${exact}  NOT NULL,
  run        BIGINT                NOT NULL,
  client_key VARCHAR(128) ${exact} NOT NULL,
  persistent BOOLEAN               NOT NULL,
  profile    ${bytes}              NOT NULL,
  situation  ${bytes}              NOT NULL,
  KEY pims_object_owner (server_id, client_key)
);
