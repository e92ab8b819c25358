import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { AssayError, named } from '#contract';
import { Platform } from '#platform';
import { Endpoint } from '../http/endpoint.js';

const Health = named('Health', z.object({ status: z.literal('ok') }));
type Health = z.infer<typeof Health>;

@Controller()
export class HealthController {
  constructor(private readonly platform: Platform) {}

  @Get('healthz')
  @Endpoint({ id: 'health', summary: 'Whether the process is alive', needs: 'NO_KEY', answer: Health })
  health(): Health {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Endpoint({ id: 'readiness', summary: 'Whether its dependencies answer', needs: 'NO_KEY', answer: Health })
  async readiness(): Promise<Health> {
    const unreachable = await this.platform.findUnreachable();
    if (unreachable.length > 0)
      throw new AssayError('UNAVAILABLE', `No answer from: ${unreachable.join(', ')}.`);
    return { status: 'ok' };
  }
}
