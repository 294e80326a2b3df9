# UNTESTED: this file has not been built with a Docker engine.
# From the unpacked package:  docker build --file deploy/Dockerfile --tag pims .
FROM eclipse-temurin:17-jre

RUN useradd --system --create-home --home-dir /var/lib/pims pims
COPY bin /opt/pims/bin
COPY lib /opt/pims/lib
COPY LICENSE THIRD-PARTY.txt /opt/pims/

ENV PATH=/opt/pims/bin:$PATH JAVA_OPTS=-XX:MaxRAMPercentage=60
USER pims
WORKDIR /var/lib/pims
VOLUME /var/lib/pims
EXPOSE 7400 7400/udp 7401 7402 7403

ENTRYPOINT ["pims"]
CMD ["--help"]
