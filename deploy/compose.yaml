# One server on PostgreSQL. docs/deploying.md says how to start it.
name: restock

services:
  restock:
    image: restock
    pull_policy: never
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    environment:
      RESTOCK_STORE: postgres://restock@database/restock?sslmode=disable
      PGPASSWORD: ${DATABASE_PASSWORD:?set it in deploy/.env}
      RESTOCK_AUTH_SECRET_FILE: /run/secrets/auth
      RESTOCK_LOG_FORMAT: json
    secrets: [auth]
    # Loopback only, since there is no TLS: put a proxy in front, or add tls-cert and tls-key.
    ports: ["127.0.0.1:7070:7070", "127.0.0.1:7071:7071"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: restock
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set it in deploy/.env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # By TCP, which stays closed while the first start sets the database up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=restock]
      interval: 2s
      retries: 30

secrets:
  auth:
    environment: AUTH_SECRET

volumes:
  database:
