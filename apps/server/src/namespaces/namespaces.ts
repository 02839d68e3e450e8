import { Injectable } from '@nestjs/common';
import { Arena } from '@pinlist/arena';
import { Engine } from '@pinlist/engine';
import { quote, refusal } from '@pinlist/protocol';
import { Settings } from '../settings';
import { Namespace } from './namespace';

@Injectable()
export class Namespaces {
  private readonly only: Namespace;

  constructor({ maxMemory }: Settings) {
    this.only = new Namespace(new Engine(new Arena({ maxBytes: maxMemory })));
  }

  get(name: string = 'default'): Namespace {
    if (name === 'default') return this.only;
    throw refusal('NAMESPACE_NOT_FOUND', `there is no namespace ${quote(name)}`);
  }
}
