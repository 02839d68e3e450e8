import { Controller, Get, Headers, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Gate, requireCover } from '../access/gate';
import { Readiness } from '../calls/readiness';
import { MetricsRegistry } from '../telemetry/registry';
import { Placement } from '../placement/placement';

@Controller()
export class StatusController {
  constructor(
    private readonly readiness: Readiness,
    private readonly placement: Placement,
    private readonly gate: Gate,
    private readonly registry: MetricsRegistry,
  ) {}

  @Get('healthz')
  health(): { status: string } {
    return { status: 'alive' };
  }

  @Get('readyz')
  ready(): { status: string } {
    this.readiness.require();
    this.placement.requireHealthy();
    return { status: 'ready' };
  }

  @Get('metrics')
  metrics(
    @Headers('authorization') authorization: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    requireCover(this.gate.authenticate(authorization), '*');
    void reply.type(this.registry.contentType);
    return this.registry.metrics();
  }
}
