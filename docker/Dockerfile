# Build from the top of the checkout: docker build -f docker/Dockerfile -t tailwatch .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -pl streams-app -am package
RUN jlink --output /java --strip-debug --no-header-files --no-man-pages --compress=2 --add-modules \
    java.se,jdk.charsets,jdk.crypto.ec,jdk.management,jdk.naming.dns,jdk.net,jdk.security.auth,jdk.security.jgss,jdk.unsupported,jdk.zipfs \
    && /java/bin/java -Xshare:dump

FROM debian:bookworm-slim
RUN useradd --uid 10001 --no-create-home tailwatch && install -d -o 10001 -g 0 -m 0770 /data
COPY --from=build /java /opt/java
COPY --from=build /source/tailwatch /opt/tailwatch/tailwatch
COPY --from=build /source/streams-app/target/tailwatch.jar /opt/tailwatch/lib/tailwatch.jar
# Half of the container's memory is left for RocksDB and the JVM itself.
ENV JAVA_HOME=/opt/java PATH=/opt/tailwatch:$PATH TAILWATCH_OPTS=-XX:MaxRAMPercentage=50
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200'"]
ENTRYPOINT ["tailwatch"]
CMD ["serve", "--bind", "0.0.0.0", "--data-dir", "/data"]
