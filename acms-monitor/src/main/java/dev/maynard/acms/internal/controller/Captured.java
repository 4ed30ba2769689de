package dev.maynard.acms.internal.controller;

import dev.maynard.acms.access.Caller;

/**
 * A request that has been checked, to run later.
 *
 * @param key one of the caller's idempotency keys
 * @param fingerprint of its task and input, as they were when it was checked
 * @param input as JSON
 */
public record Captured(Caller caller, String application, String task, String key, String fingerprint, String input) {}
