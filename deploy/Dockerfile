# From the repository's root: docker build -f deploy/Dockerfile -t fragtree .
# Temporal's native core needs glibc, so there is no Alpine variant.
FROM node:20-bookworm-slim AS build
WORKDIR /opt/fragtree
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build:js && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
# The native core loads the system's certificates even without TLS. Debian keeps only their latest version.
# hadolint ignore=DL3008
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/fragtree/package.json /opt/fragtree/
COPY --from=build /opt/fragtree/node_modules /opt/fragtree/node_modules
COPY --from=build /opt/fragtree/dist /opt/fragtree/dist
RUN ln -s /opt/fragtree/dist/cli/main.js /usr/local/bin/fragtree && install -d -o node -g node /data
ENV NODE_ENV=production
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["fragtree"]
CMD ["worker"]
