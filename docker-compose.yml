# For one developer's machine: nothing asks for a token, so every port is on loopback.
x-server: &server
  build: .
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # A shutdown takes up to 11 s, and the default is 10.
  stop_grace_period: 20s

services:
  pinlist:
    <<: *server
    environment: &environment
      PINLIST_INSECURE: 'true'
      PINLIST_MAX_MEMORY: 1GiB
      OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4318
      OTEL_TRACES_SAMPLER: parentbased_traceidratio
      OTEL_TRACES_SAMPLER_ARG: ${TRACE_RATIO:-1}
    ports: ['127.0.0.1:7470:7470', '127.0.0.1:7471:7471']
    volumes: ['pinlist:/data']
    depends_on: [jaeger]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ['127.0.0.1:9090:9090']
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.3.1
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/overview.json
    ports: ['127.0.0.1:3000:3000']
    volumes:
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./deploy/grafana/generated:/etc/grafana/dashboards:ro
    depends_on: [prometheus, jaeger]

  jaeger:
    image: jaegertracing/jaeger:2.11.0
    environment:
      JAEGER_LISTEN_HOST: 0.0.0.0
    # 4318 takes OTLP, so that a client's spans can join the server's.
    ports: ['127.0.0.1:16686:16686', '127.0.0.1:4318:4318']

  k6:
    image: grafana/k6:2.3.0
    profiles: [k6]
    working_dir: /pinlist
    command: [run, 'load/k6/${SCENARIO:-queue}.ts']
    environment:
      PINLIST_HTTP: http://pinlist:7470
      PINLIST_GRPC: pinlist:7471
      TRANSPORT: ${TRANSPORT:-http}
      K6_NO_USAGE_REPORT: 'true'
    volumes:
      - ./load/k6:/pinlist/load/k6:ro
    depends_on:
      pinlist: { condition: service_healthy }

  postgres:
    image: postgres:15.14
    profiles: [cluster]
    # No port is published, so only the other containers can use this password.
    environment:
      POSTGRES_USER: pinlist
      POSTGRES_PASSWORD: pinlist
      POSTGRES_DB: pinlist
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers on the socket, and then stops.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, pinlist]
      interval: 2s
      retries: 30

  node-1: &node
    <<: *server
    profiles: [cluster]
    environment: &node-environment
      <<: *environment
      PINLIST_DATABASE_URL: postgres://pinlist:pinlist@postgres/pinlist
      PINLIST_ADVERTISE: node-1:7471
    ports: ['127.0.0.1:7510:7470', '127.0.0.1:7511:7471']
    depends_on:
      jaeger: { condition: service_started }
      postgres: { condition: service_healthy }

  node-2:
    <<: *node
    environment:
      <<: *node-environment
      PINLIST_ADVERTISE: node-2:7471
    ports: ['127.0.0.1:7520:7470', '127.0.0.1:7521:7471']

  node-3:
    <<: *node
    environment:
      <<: *node-environment
      PINLIST_ADVERTISE: node-3:7471
    ports: ['127.0.0.1:7530:7470', '127.0.0.1:7531:7471']

volumes:
  pinlist:
  postgres:
  prometheus:
