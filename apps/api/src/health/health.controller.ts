import { Controller, Get, Header } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';
import { MetricsService } from '#catalog';
import { AssayError, named } from '#contract';
import { Readiness } from '#platform';
import { Endpoint } from '../http/endpoint.js';

const Health = named('Health', z.object({ status: z.literal('ok') }));
type Health = z.infer<typeof Health>;

@Controller()
export class HealthController {
  constructor(
    private readonly dependencies: Readiness,
    private readonly metrics: MetricsService,
  ) {}

  @Get('metrics')
  @Header('Content-Type', 'text/plain; version=0.0.4')
  @ApiResponse({ status: 200, content: { 'text/plain': { schema: { type: 'string' } } } })
  @Endpoint({
    id: 'metrics',
    summary: 'Metrics for Prometheus, over all projects',
    needs: 'OPERATOR',
    status: 200,
  })
  getMetrics(): Promise<string> {
    return this.metrics.render();
  }

  @Get('healthz')
  @Endpoint({ id: 'health', summary: 'Whether the process is alive', needs: 'NO_KEY', response: Health })
  health(): Health {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Endpoint({
    id: 'readiness',
    summary: 'Whether its dependencies respond',
    needs: 'NO_KEY',
    response: Health,
  })
  async readiness(): Promise<Health> {
    const unreachable = await this.dependencies.findUnreachable();
    if (unreachable.length > 0)
      throw new AssayError('UNAVAILABLE', `No response from: ${unreachable.join(', ')}.`);
    return { status: 'ok' };
  }
}
