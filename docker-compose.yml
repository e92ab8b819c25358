# The production shape on one machine. See docs/operations.md.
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

volumes:
  postgres:
  redis:
  objects:
