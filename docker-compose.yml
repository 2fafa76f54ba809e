# docker compose up                        Kafka, both services and the demo feed
# docker compose up stream-app trainer     the same without the demo
# docker compose run --rm tfm status       any tfm command, in this folder
# docs/docker.md has the rest.
name: tfm

# A variable without a value is taken from the shell or from .env, if it is set there.
x-client: &client
  TFM_BOOTSTRAP: kafka:19092
  TFM_PREFIX:
  TFM_PARTITIONS:
  TFM_RETENTION:
  TFM_MAX_RECORD_BYTES:
  TFM_REGISTRY:

x-service: &service
  <<: *client
  TFM_HTTP_HOST: 0.0.0.0
  TFM_HTTP_OPEN: private
  TFM_HTTP_TOKEN:
  TFM_LOG_LEVEL:
  TFM_MAX_SERIES:

x-lasting: &lasting
  restart: unless-stopped
  logging:
    driver: local

x-patience: &patience
  interval: 10s
  timeout: 10s
  retries: 6
  start_period: 3m

services:
  kafka:
    <<: *lasting
    image: apache/kafka:4.2.1
    environment:
      CLUSTER_ID: dGZtLXN0cmVhbXMtbG9jYQ
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # A client is told the address that works where it stands: on the host, or in a container.
      KAFKA_LISTENERS: HOST://:9092,CONTAINERS://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:${TFM_KAFKA_PORT:-9092},CONTAINERS://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CONTAINERS:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: 2
      # Kafka would forget how far a service had read after it was away for a week.
      KAFKA_OFFSETS_RETENTION_MINUTES: 2147483647
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: 2
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_NUM_PARTITIONS: ${TFM_PARTITIONS:-6}
      KAFKA_MESSAGE_MAX_BYTES: 16777216
      KAFKA_LOG_CLEANER_DEDUPE_BUFFER_SIZE: 16777216
      KAFKA_HEAP_OPTS: -Xms256m -Xmx512m
      # Not the root logger's level: the image would replace that logger by one that writes nowhere.
      KAFKA_LOG4J_LOGGERS: kafka=WARN,org.apache.kafka=WARN
    ports:
      - 127.0.0.1:${TFM_KAFKA_PORT:-9092}:9092
    volumes:
      - kafka:/var/lib/kafka/data
    mem_limit: 1g
    stop_grace_period: 30s
    healthcheck:
      <<: *patience
      # The port opens once the broker has recovered its logs. Kafka's own tools would start a JVM for each check.
      test: [CMD, bash, -c, ": < /dev/tcp/127.0.0.1/19092"]

  stream-app:
    <<: *lasting
    build: {context: ., target: stream-app}
    depends_on:
      kafka: {condition: service_healthy}
    environment:
      <<: *service
      TFM_OUTPUT_FORMAT:
      TFM_STREAM_THREADS:
      TFM_MAX_VALUES:
      TFM_MAX_SAMPLES:
    ports:
      - 127.0.0.1:${TFM_HTTP_PORTS:-8080}:8080
    # Its state is a copy of what Kafka holds, and each instance needs its own, so it stays in the container.
    mem_limit: ${TFM_STREAM_APP_MEMORY:-2g}
    stop_grace_period: 30s
    healthcheck:
      <<: *patience
      test: [CMD, /opt/tfm/ready, "8080"]

  trainer:
    <<: *lasting
    build: {context: ., target: trainer}
    depends_on:
      kafka: {condition: service_healthy}
    environment:
      <<: *service
    volumes:
      - libtorch:/var/cache/tfm
    mem_limit: ${TFM_TRAINER_MEMORY:-3g}
    healthcheck:
      <<: *patience
      test: [CMD, /opt/tfm/ready, "8081"]

  demo:
    <<: *lasting
    build: {context: ., target: cli}
    command: [simulate]
    restart: on-failure
    depends_on:
      stream-app: {condition: service_healthy}
      trainer: {condition: service_healthy}
    environment:
      <<: *client
      TFM_COMMAND: docker compose run --rm tfm
    mem_limit: 512m

  tfm:
    profiles: [cli]
    build: {context: ., target: cli}
    environment:
      <<: *client
      TFM_COMMAND: docker compose run --rm tfm
    working_dir: /work
    volumes:
      - .:/work
      - libtorch:/var/cache/tfm
    mem_limit: ${TFM_CLI_MEMORY:-4g}

  registry:
    <<: *lasting
    profiles: [registry]
    image: confluentinc/cp-schema-registry:8.0.0
    depends_on:
      kafka: {condition: service_healthy}
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: 1
      SCHEMA_REGISTRY_LOG4J_ROOT_LOGLEVEL: WARN
    ports:
      - 127.0.0.1:8081:8081
    mem_limit: 1g
    healthcheck:
      <<: *patience
      test: [CMD, bash, -c, ": < /dev/tcp/127.0.0.1/8081"]

  prometheus:
    <<: *lasting
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/monitoring/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/monitoring/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    mem_limit: 512m
    healthcheck:
      <<: *patience
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9090/-/ready"]

  grafana:
    <<: *lasting
    profiles: [monitoring]
    image: grafana/grafana:12.1.0
    depends_on:
      prometheus: {condition: service_healthy}
    environment:
      # Anyone on this machine may look, and nobody can log in, so the stock password opens nothing.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_DISABLE_LOGIN: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/tfm.json
      # Grafana otherwise calls its makers.
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
      GF_LOG_LEVEL: warn
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./deploy/monitoring/datasource.yaml:/etc/grafana/provisioning/datasources/tfm.yaml:ro
      - ./deploy/monitoring/grafana.json:/etc/grafana/tfm.json:ro
      - grafana:/var/lib/grafana
    mem_limit: 512m
    healthcheck:
      <<: *patience
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:3000/api/health"]

volumes:
  kafka:
  libtorch:
  prometheus:
  grafana:
