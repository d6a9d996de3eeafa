# Settings and secrets come from a file named .env: see docs/operations.md.

x-restday: &restday
  build: .
  restart: unless-stopped
  init: true
  env_file: .env
  environment:
    RESTDAY_URL: ${RESTDAY_URL:?set it in .env, such as https://rota.example.com}
    RESTDAY_SECRET_KEY: ${RESTDAY_SECRET_KEY:?set it in .env}
    DATABASE_URL: postgres://restday:${POSTGRES_PASSWORD:?set it in .env}@postgres/restday
    REDIS_URL: redis://redis:6379/0
  volumes: [data:/data]
  depends_on:
    web: {condition: service_healthy}  # It has run the migrations.

x-patience: &patience
  interval: 30s
  timeout: 20s
  start_period: 60s

services:
  web:
    <<: *restday
    command: [web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]  # For the TLS proxy alone, whose headers are trusted.
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      <<: *patience
      interval: 10s
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]

  solver:
    <<: *restday
    command: [worker, --queue, solve]
    healthcheck:
      <<: *patience
      test: [CMD, restday, health, solve]

  mailer:
    <<: *restday
    command: [worker, --queue, mail]
    healthcheck:
      <<: *patience
      test: [CMD, restday, health, mail]

  beat:
    <<: *restday
    command: [beat]
    healthcheck:
      <<: *patience
      test: [CMD, restday, health, beat]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: restday
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, restday]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]  # It holds nothing that the database does not.
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
