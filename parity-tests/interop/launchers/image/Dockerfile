FROM debian:bookworm-slim
ARG PACKAGE
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$PACKAGE"
