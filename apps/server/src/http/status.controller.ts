import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Readiness } from '../readiness';
import { MetricsRegistry } from '../telemetry/registry';

@Controller()
export class StatusController {
  constructor(
    private readonly readiness: Readiness,
    private readonly registry: MetricsRegistry,
  ) {}

  @Get('healthz')
  health(): { status: string } {
    return { status: 'alive' };
  }

  @Get('readyz')
  ready(): { status: string } {
    this.readiness.require();
    return { status: 'ready' };
  }

  @Get('metrics')
  metrics(@Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    void reply.type(this.registry.contentType);
    return this.registry.metrics();
  }
}
