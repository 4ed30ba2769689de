package dev.maynard.acms.workspace;

/** The workspace of a task that takes or gives nothing. Its JSON is <code>{}</code>. */
public record Nothing() {}
