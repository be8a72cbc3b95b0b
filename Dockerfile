FROM node:26-trixie-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# No install script is needed: the SQLite driver ships its binaries.
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:26-trixie-slim
ENV NODE_ENV=production RINGSTACK_HOST=0.0.0.0 RINGSTACK_PORT=3000 RINGSTACK_DATABASE=/data/ringstack.db
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install -d -o node -g node /data
USER node
VOLUME /data
EXPOSE 3000
# Not /readyz: a replica that has lost its database still answers calls, and a restart would end that.
HEALTHCHECK --interval=30s --timeout=5s --start-period=5s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.RINGSTACK_PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli.js"]
