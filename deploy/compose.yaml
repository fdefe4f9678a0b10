# One monitor, mosquitto and PostgreSQL. docs/guides/install.md says how to make the files in ./secrets.
services:
  monitor:
    build: .
    command: ["run", "--config", "/run/secrets/aftershock.json"]
    restart: always
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    depends_on:
      postgres: { condition: service_healthy }
      mosquitto: { condition: service_started }
    environment:
      AFTERSHOCK__DATABASE__CONNECTION: postgres://aftershock@postgres/aftershock
      AFTERSHOCK__DATABASE__PASSWORDFILE: /run/secrets/database
      AFTERSHOCK__MQTT__BROKER: mqtt://mosquitto
      AFTERSHOCK__MQTT__USERNAME: aftershock
      AFTERSHOCK__MQTT__PASSWORDFILE: /run/secrets/mqtt
    secrets: [aftershock.json, database, mqtt]
    volumes: ["monitor:/data"]
    # Put a proxy with TLS in front before opening either port to a network.
    ports: ["127.0.0.1:8080:8080"]

  mosquitto:
    image: eclipse-mosquitto:2
    restart: always
    secrets: [mosquitto.passwords]
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - ./mosquitto.acl:/mosquitto/config/mosquitto.acl:ro
      - mosquitto:/mosquitto/data
    ports: ["127.0.0.1:1883:1883"]

  postgres:
    image: postgres:17
    restart: always
    environment:
      POSTGRES_USER: aftershock
      POSTGRES_PASSWORD_FILE: /run/secrets/database
    secrets: [database]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "aftershock"]
      interval: 5s

secrets:
  aftershock.json: { file: ./secrets/aftershock.json }
  database: { file: ./secrets/database }
  mqtt: { file: ./secrets/mqtt }
  mosquitto.passwords: { file: ./secrets/mosquitto.passwords }

volumes:
  monitor:
  mosquitto:
  postgres:
