# UNTESTED: this file has not been run with a Docker engine.
# Three servers with one MySQL registry. From the unpacked package:
#   for name in DB_PASSWORD TOKEN_SECRET CLUSTER_SECRET; do echo "$name=$(openssl rand -hex 32)"; done > deploy/.env
#   docker compose --file deploy/compose.yaml up --build
# There is no TLS here, so ports are published on loopback only.
name: pims

x-server: &server
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  mem_limit: 1g
  environment:
    PIMS_DB: jdbc:mysql://mysql/pims?user=pims
    PIMS_DB_PASSWORD: ${DB_PASSWORD:?}
    PIMS_TOKEN_SECRET: ${TOKEN_SECRET:?}
    PIMS_CLUSTER_SECRET: ${CLUSTER_SECRET:?}
  depends_on:
    mysql:
      condition: service_healthy

services:
  pims-a:
    <<: *server
    command: [serve, --name=a, --host=pims-a, "--join=pims-b:7400,pims-c:7400"]
    ports: ["127.0.0.1:7400:7400", "127.0.0.1:7400:7400/udp", "127.0.0.1:7401:7401", "127.0.0.1:7403:7403"]

  pims-b:
    <<: *server
    command: [serve, --name=b, --host=pims-b, "--join=pims-a:7400,pims-c:7400"]
    ports: ["127.0.0.1:7410:7400", "127.0.0.1:7410:7400/udp", "127.0.0.1:7411:7401", "127.0.0.1:7413:7403"]

  pims-c:
    <<: *server
    command: [serve, --name=c, --host=pims-c, "--join=pims-a:7400,pims-b:7400"]
    ports: ["127.0.0.1:7420:7400", "127.0.0.1:7420:7400/udp", "127.0.0.1:7421:7401", "127.0.0.1:7423:7403"]

  mysql:
    image: mysql:8.4
    restart: unless-stopped
    environment:
      MYSQL_DATABASE: pims
      MYSQL_USER: pims
      MYSQL_PASSWORD: ${DB_PASSWORD:?}
      MYSQL_RANDOM_ROOT_PASSWORD: "yes"
    volumes: ["registry:/var/lib/mysql"]
    healthcheck:
      # Over TCP, since the server that sets up the database listens only on its socket.
      test: [CMD, mysqladmin, ping, --host=127.0.0.1]
      interval: 2s
      retries: 60

volumes:
  registry:
