# The production shape on one machine. See docs/guide/operations.md.
name: assay

x-assay: &assay
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 25s
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
    objects: { condition: service_started }

x-backends: &backends
  DATABASE_URL: postgresql://assay:${ASSAY_BACKEND_PASSWORD:?choose one of 8 or more letters and digits}@postgres/assay
  REDIS_URL: redis://:${ASSAY_BACKEND_PASSWORD}@redis
  S3_ENDPOINT: http://objects:9000
  S3_ACCESS_KEY: assay
  S3_SECRET_KEY: ${ASSAY_BACKEND_PASSWORD}
  ASSAY_SPARK_URL: ${ASSAY_SPARK_URL:-}

x-spark: &spark
  image: apache/spark:4.3.0
  profiles: [spark]
  init: true
  restart: unless-stopped

x-healthcheck: &healthcheck
  interval: 5s
  timeout: 5s
  retries: 20

services:
  api:
    <<: *assay
    command: api
    environment:
      <<: *backends
      ASSAY_ADMIN_KEY: ${ASSAY_ADMIN_KEY:-}
      S3_PUBLIC_ENDPOINT: ${S3_PUBLIC_ENDPOINT:-http://127.0.0.1:9000}
    ports: ['127.0.0.1:3000:3000']
    healthcheck:
      <<: *healthcheck
      test: [CMD, node, -e, "fetch('http://127.0.0.1:3000/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]

  worker:
    <<: *assay
    command: worker
    environment: *backends
    deploy:
      replicas: 2

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: assay
      POSTGRES_PASSWORD: ${ASSAY_BACKEND_PASSWORD}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      <<: *healthcheck
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, assay]

  redis:
    image: redis:7
    restart: unless-stopped
    command:
      [
        redis-server,
        --appendonly,
        'yes',
        --maxmemory-policy,
        noeviction,
        --requirepass,
        '${ASSAY_BACKEND_PASSWORD}',
      ]
    environment:
      REDISCLI_AUTH: ${ASSAY_BACKEND_PASSWORD}
    volumes: ['redis:/data']
    healthcheck:
      <<: *healthcheck
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  objects:
    # A maintained fork of MinIO, whose own image is no longer published.
    image: pgsty/silo:RELEASE.2026-11-12T00-00-00Z
    restart: unless-stopped
    command: server /data
    environment:
      MINIO_ROOT_USER: assay
      MINIO_ROOT_PASSWORD: ${ASSAY_BACKEND_PASSWORD}
    ports: ['127.0.0.1:9000:9000']
    volumes: ['objects:/data']

  # Optional: see docs/guide/spark.md.
  spark-master:
    <<: *spark
    entrypoint: /opt/spark/bin/spark-class org.apache.spark.deploy.master.Master --host spark-master

  spark-worker:
    <<: *spark
    entrypoint: /opt/spark/bin/spark-class org.apache.spark.deploy.worker.Worker spark://spark-master:7077 --work-dir /tmp/work
    depends_on: [spark-master]
    deploy:
      replicas: 2

  spark:
    <<: *spark
    hostname: spark
    entrypoint: >-
      /opt/spark/bin/spark-submit
      --master spark://spark-master:7077
      --class org.apache.spark.sql.connect.service.SparkConnectServer
      --packages org.apache.hadoop:hadoop-aws:3.5.0
      --conf spark.jars.ivy=/tmp/ivy
      --conf spark.connect.grpc.binding.address=0.0.0.0
      --conf spark.hadoop.fs.s3a.endpoint=http://objects:9000
      --conf spark.hadoop.fs.s3a.endpoint.region=us-east-1
      --conf spark.hadoop.fs.s3a.path.style.access=true
      spark-internal
    environment:
      SPARK_CONNECT_AUTHENTICATE_TOKEN: ${ASSAY_BACKEND_PASSWORD}
      AWS_ACCESS_KEY_ID: assay
      AWS_SECRET_ACCESS_KEY: ${ASSAY_BACKEND_PASSWORD}
    depends_on: [spark-master, objects]

volumes:
  postgres:
  redis:
  objects:
