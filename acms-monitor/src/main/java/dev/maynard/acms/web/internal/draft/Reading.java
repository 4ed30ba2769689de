package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.outcome.FieldError;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What one pass from a draft to JSON finds besides the JSON. */
final class Reading {
    /** By JSON path, which is how errors name their fields. */
    final Map<String, Entry> entries = new HashMap<>();

    final List<FieldError> faults = new ArrayList<>();
}
