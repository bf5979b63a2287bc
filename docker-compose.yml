# One Cassandra 5.0 node on loopback. Untested: the project's own tests use startCassandra() instead.
#   docker compose up --wait
#   CASSANDRA_CONTACT_POINTS=127.0.0.1:9042 npm test
services:
  cassandra:
    image: cassandra:5.0
    ports:
      - '127.0.0.1:9042:9042'
    environment:
      CASSANDRA_BROADCAST_RPC_ADDRESS: 127.0.0.1
      MAX_HEAP_SIZE: 1G
      HEAP_NEWSIZE: 256M
    # The image has no variable for materialized views, so the setting is changed before its entry point runs.
    entrypoint:
      - bash
      - -c
      - >-
        sed -i 's/^materialized_views_enabled:.*/materialized_views_enabled: true/' /etc/cassandra/cassandra.yaml
        && exec docker-entrypoint.sh cassandra -f
    healthcheck:
      test: ['CMD', 'cqlsh', '-e', 'SELECT release_version FROM system.local']
      interval: 5s
      timeout: 10s
      retries: 36
