import { Injectable } from '@nestjs/common';
import { HealthImplementation, type ServingStatus } from 'grpc-health-check';
import { Readiness } from '../calls/readiness';
import { Placement } from '../placement/placement';

const SERVICES: readonly string[] = ['', 'pinlist.v1.Pinlist'];

/** A lease runs out with no event. */
const REFRESH_MS: number = 100;

/** gRPC's health service. It says what `/readyz` says. */
@Injectable()
export class Health extends HealthImplementation {
  private status: ServingStatus | undefined;

  constructor(
    private readonly readiness: Readiness,
    private readonly placement: Placement,
  ) {
    super();
    const refresh = (): void => this.refresh();
    refresh();
    readiness.on('ready', refresh).on('stopping', refresh);
    setInterval(refresh, REFRESH_MS).unref();
  }

  private refresh(): void {
    const status: ServingStatus = this.isServing() ? 'SERVING' : 'NOT_SERVING';
    if (status === this.status) return;
    this.status = status;
    for (const service of SERVICES) this.setStatus(service, status);
  }

  private isServing(): boolean {
    try {
      this.readiness.require();
      this.placement.requireHealthy();
      return true;
    } catch {
      return false;
    }
  }
}
