import { writeFileSync } from 'node:fs';
import { DASHBOARDS } from './index';

for (const [name, dashboard] of Object.entries(DASHBOARDS)) {
  writeFileSync(
    `deploy/grafana/generated/${name}.json`,
    `${JSON.stringify(dashboard, undefined, 2)}\n`,
  );
}
