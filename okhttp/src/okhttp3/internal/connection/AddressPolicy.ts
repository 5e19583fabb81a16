/** How many connections to keep ready for an address. Upstream declares this, but nothing applies it yet. */
export class AddressPolicy {
  constructor(
    readonly minimumConcurrentCalls = 0,
    readonly backoffDelayMillis = 60_000,
    readonly backoffJitterMillis = 100,
  ) {}
}
