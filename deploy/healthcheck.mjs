// The image's health check, as it has no curl. Exits with 0 if the server beside it is ready.
import http from 'node:http';
import https from 'node:https';

const { PINLIST_HTTP_PORT: port = 7470, PINLIST_TLS_CERT: certificate } = process.env;

// The certificate names the service, not loopback, and the request carries nothing secret.
const request = { host: '127.0.0.1', port, path: '/readyz', rejectUnauthorized: false };

(certificate === undefined ? http : https)
  .get(request, ({ statusCode }) => process.exit(statusCode === 200 ? 0 : 1))
  .on('error', ({ message }) => {
    process.stderr.write(`${message}\n`);
    process.exit(1);
  });
