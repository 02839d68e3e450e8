# Debian, not Alpine: the addon that locks the data directory has no musl build.
FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY nest-cli.json tsconfig.json tsconfig.build.json ./
COPY libs libs
COPY apps apps
RUN npm run build && npm prune --omit=dev --ignore-scripts
RUN mkdir bin data && chmod +x dist/apps/cli/src/main.js && ln -s ../dist/apps/cli/src/main.js bin/pinlist

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/bin bin
COPY package.json LICENSE deploy/healthcheck.mjs ./
# A new volume takes its owner from this empty folder.
COPY --from=build --chown=1000:1000 /app/data /data
ENV PATH=/app/bin:$PATH NODE_ENV=production PINLIST_HOST=0.0.0.0 PINLIST_DATA_DIR=/data
# The user "node", as a number, which Kubernetes can tell from root.
USER 1000:1000
VOLUME /data
EXPOSE 7470 7471
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["node", "/app/healthcheck.mjs"]
ENTRYPOINT ["pinlist"]
CMD ["serve"]
