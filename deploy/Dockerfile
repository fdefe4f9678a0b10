# Packs the self-contained build. From the repository's root:
#   dotnet publish src/Host -c Release --use-current-runtime --self-contained -o deploy/build
#   docker build -t aftershock deploy
FROM debian:bookworm-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates curl libssl3 tzdata \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --system --uid 10001 aftershock \
 && install -d -o aftershock /data
COPY build /opt/aftershock
USER 10001
VOLUME /data

# It refuses to start on this address until the settings name an operator.
ENV AFTERSHOCK__DATA=/data AFTERSHOCK__URLS=http://0.0.0.0:8080 AFTERSHOCK__LOG__FORMAT=json
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["/opt/aftershock/aftershock"]
CMD ["run"]
