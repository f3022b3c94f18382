ARG BASE=debian:bookworm-slim

# The proofs in Coq, and nothing else: docker build --target formal. It comes first, as the last stage is the default.
FROM ${BASE} AS formal
COPY verify/formal/packages.txt /opt/formal/
RUN apt-get update \
 && xargs apt-get install -y --no-install-recommends </opt/formal/packages.txt \
 && rm -rf /var/lib/apt/lists/*
COPY verify/formal /opt/formal
USER nobody
ENTRYPOINT ["bash", "/opt/formal/check.sh"]

FROM ${BASE}

RUN apt-get update \
 && apt-get install -y --no-install-recommends python3 python3-venv \
 && rm -rf /var/lib/apt/lists/*

WORKDIR /opt/artifact
COPY requirements.txt ./
RUN python3 -m venv venv && venv/bin/pip install --no-cache-dir -r requirements.txt

COPY pyproject.toml README.md LICENSE ./
COPY artifact artifact
COPY catalogue catalogue
COPY data data
COPY docs docs
COPY verify/*.py verify/
# /work is open to all, so that `docker run --user` can be whoever owns a mounted folder.
RUN venv/bin/pip install --no-cache-dir --no-deps . \
 && useradd --create-home --uid 1000 referee \
 && install -d -m 1777 /work

ENV PATH=/opt/artifact/venv/bin:$PATH \
    LANG=C.UTF-8 \
    XDG_CACHE_HOME=/tmp/cache \
    MPLCONFIGDIR=/tmp/matplotlib
USER referee
WORKDIR /work
ENTRYPOINT ["artifact"]
CMD ["--help"]
