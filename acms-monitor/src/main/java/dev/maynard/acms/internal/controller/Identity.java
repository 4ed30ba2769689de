package dev.maynard.acms.internal.controller;

/**
 * What makes a repeated request the same as the first.
 *
 * @param id no two requests with the same id run at once
 * @param fingerprint of its task and input
 * @param key as it was given. It is not stored.
 */
record Identity(String id, String fingerprint, String key) {}
