# Three images from one build: stream-app, trainer and cli. docker-compose.yml names them as targets.
# Each base is named with its registry, since buildah assumes none.

# What the images that train stand on: jre, or cuda together with MAVEN_OPTIONS=-Pgpu.
ARG TRAINING_BASE=jre

FROM docker.io/library/eclipse-temurin:25.0.3_9-jdk-jammy AS build
ARG MAVEN_OPTIONS=""
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    ./mvnw --batch-mode --no-transfer-progress -Dquick $MAVEN_OPTIONS --projects stream-app,trainer,cli --also-make package

# RocksDB and PyTorch need glibc. Older JDKs can miss the memory limit from Linux 6.12 on (JDK-8347811).
FROM docker.io/library/eclipse-temurin:25.0.3_9-jre-jammy AS jre

# DJL finds a GPU through the system's CUDA runtime.
FROM docker.io/nvidia/cuda:12.4.1-base-ubuntu22.04 AS cuda
COPY --from=jre /opt/java/openjdk /opt/java/openjdk
ENV JAVA_HOME=/opt/java/openjdk PATH=/opt/java/openjdk/bin:$PATH LANG=C.UTF-8

FROM jre AS stream-app
RUN useradd --uid 1000 --create-home tfm && install -d -o tfm /var/lib/tfm
COPY --chmod=755 deploy/docker/ready deploy/docker/service.options /opt/tfm/
COPY --from=build /source/stream-app/target/quarkus-app /opt/tfm/stream-app
ENV TFM_STATE_DIR=/var/lib/tfm/state MALLOC_ARENA_MAX=2
USER 1000
EXPOSE 8080
ENTRYPOINT ["java", "@/opt/tfm/service.options", "-jar", "/opt/tfm/stream-app/quarkus-run.jar"]

# The default is repeated because buildah 1.28 overlooks that of an ARG when it picks the stages to build.
FROM ${TRAINING_BASE:-jre} AS training
# Any user may write here, so that commands can run as the owner of a mounted folder.
RUN useradd --uid 1000 --create-home tfm && install -d -m 1777 /var/cache/tfm
ENV DJL_CACHE_DIR=/var/cache/tfm XDG_CACHE_HOME=/var/cache/tfm MALLOC_ARENA_MAX=2
USER 1000

FROM training AS trainer
COPY --chmod=755 deploy/docker/ready deploy/docker/service.options /opt/tfm/
COPY --from=build /source/cli/target/lib/pytorch-native-* /opt/tfm/libtorch/
COPY --from=build /source/trainer/target/quarkus-app /opt/tfm/trainer
EXPOSE 8081
ENTRYPOINT ["java", "@/opt/tfm/service.options", "-cp", "/opt/tfm/trainer/quarkus-run.jar:/opt/tfm/libtorch/*", "io.quarkus.bootstrap.runner.QuarkusEntryPoint"]

FROM training AS cli
COPY --chmod=755 tfm deploy/docker/cli-entrypoint /opt/tfm/bin/
COPY --from=build /source/cli/target/lib /opt/tfm/cli/lib
COPY --from=build /source/cli/target/tfm-cli.jar /opt/tfm/cli/
ENV TFM_OPTS=-XX:MaxRAMPercentage=60
WORKDIR /home/tfm
ENTRYPOINT ["/opt/tfm/bin/cli-entrypoint"]
