-- A shared registry has a row for each server that is running, or that did not stop cleanly.
CREATE TABLE IF NOT EXISTS pims_lease (
  name       VARBINARY(767) NOT NULL PRIMARY KEY,
  -- Drawn at random at each start.
  holder     BIGINT         NOT NULL,
  heartbeats BIGINT         NOT NULL
);

-- An embedded registry appends situations here, many to a row. They override those in pims_object.
CREATE TABLE IF NOT EXISTS pims_checkpoint (
  segment BIGINT   NOT NULL PRIMARY KEY,
  entries ${bytes} NOT NULL
);
