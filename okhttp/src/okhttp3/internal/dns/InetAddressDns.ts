import { InetAddress } from '../../../java/InetAddress';
import type { Dns } from '../../Dns';
import { TaskRunner } from '../concurrent/TaskRunner';
import { LookupDnsCall } from './LookupDnsCall';

/** Looks names up with the operating system's `getaddrinfo`. */
export const InetAddressDns: Dns = {
  lookup: (hostname) => InetAddress.getAllByName(hostname),
  newCall: (request) => new LookupDnsCall(TaskRunner.INSTANCE, InetAddressDns, request),
};
