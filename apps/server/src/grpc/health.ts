import type { handleServerStreamingCall, Server } from '@grpc/grpc-js';
import { Injectable } from '@nestjs/common';
import { HealthImplementation, type ServingStatus } from 'grpc-health-check';
import { Readiness } from '../calls/readiness';
import { Placement } from '../placement/placement';

const SERVICES: readonly string[] = ['', 'pinlist.v1.Pinlist'];

/** A lease runs out with no event. */
const REFRESH_MS: number = 100;

type Watch = handleServerStreamingCall<unknown, unknown>;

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

  override addToServer(server: Server): void {
    super.addToServer({
      addService: (service, handlers) =>
        server.addService(service, { ...handlers, watch: this.untilStop(handlers.watch as Watch) }),
    });
  }

  /** An open stream would hold up the drain. It has been told NOT_SERVING by then. */
  private untilStop(watch: Watch): Watch {
    return (stream) => {
      const end = (): void => void stream.end();
      this.readiness.once('stopping', end);
      watch(stream.once('close', () => this.readiness.off('stopping', end)));
    };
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
