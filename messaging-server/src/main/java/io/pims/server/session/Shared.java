package io.pims.server.session;

import io.pims.engine.Engine;
import io.pims.server.registry.RegistryWriter;
import io.pims.wire.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What all the clients of one server have in common. Only the meters and the input are for other
 * threads.
 */
final class Shared {
  final Engine engine;
  final RegistryWriter registry;
  final Limits limits;
  final ClientMeters meters;
  final Tap tap;
  final InputMemory input;
  final Allowances allowances = new Allowances();
  final UpdateCache updates = new UpdateCache();

  /** The clients with something to deliver. */
  final List<Client> waiting = new ArrayList<>();

  /** The sessions that another server has begun to take, and since when. */
  final Map<Session, Long> taken = new HashMap<>();

  /** Set, from any thread, once the server is sending its clients away. */
  volatile boolean draining;

  /** Read once in each turn of the loop. */
  long nowNanos = System.nanoTime();

  long ticks;
  long backlogBytes;

  /** Counts those still being registered too. */
  long objects;

  Shared(Engine engine, RegistryWriter registry, Limits limits, ClientMeters meters, Tap tap) {
    this.tap = tap;
    input = new InputMemory(limits);
    this.engine = engine;
    this.registry = registry;
    this.limits = limits;
    this.meters = meters;
  }
}
