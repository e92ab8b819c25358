import { Controller, Get } from '@nestjs/common';
import { type Caller, KeysService } from '#catalog';
import { Viewer } from '#contract';
import { CurrentCaller } from '../auth/auth.guard.js';
import { Endpoint } from '../http/endpoint.js';

@Controller('v1/viewer')
export class ViewerController {
  constructor(private readonly keys: KeysService) {}

  @Get()
  @Endpoint({ id: 'viewer', summary: 'Describe the key that asks', needs: 'READ', response: Viewer })
  get(@CurrentCaller() caller: Caller): Promise<Viewer> {
    return this.keys.describe(caller);
  }
}
