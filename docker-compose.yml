# docs/deployment.md has the steps. The two passwords come from a file named .env, and have no default.
name: chainwright

x-chainwright: &chainwright
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  env_file: .env
  environment:
    CHAINWRIGHT_DATABASE_URL: postgresql+psycopg://chainwright:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/chainwright
    CHAINWRIGHT_BROKER_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis:6379/0
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  api:
    <<: *chainwright
    command: [chainwright, serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["${CHAINWRIGHT_PUBLISH:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health', timeout=5)"]
      interval: 10s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *chainwright
    command: [chainwright, worker]
    healthcheck:
      test: [CMD, chainwright, worker, --check]
      interval: 30s
      timeout: 20s
      start_period: 60s

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: chainwright
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, chainwright]
      interval: 5s
      timeout: 5s
      retries: 12

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    # The database is the truth about every run, so Redis need keep nothing.
    command: [redis-server, --save, "", --appendonly, "no", --requirepass, "${REDIS_PASSWORD:?Set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 5s
      retries: 12

volumes:
  postgres:
