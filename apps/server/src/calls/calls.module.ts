import { Module } from '@nestjs/common';
import { Buffers } from './buffers';
import { Readiness } from './readiness';

/** What a call is, and whether the server has the time and the room for one. */
@Module({ providers: [Buffers, Readiness], exports: [Buffers, Readiness] })
export class CallsModule {}
