package dev.maynard.cli;

import java.util.List;

/**
 * A subcommand's result, in both forms.
 *
 * @param json a record, whose components become the fields of the JSON object
 * @param notes what the reader should know beside the result
 * @param passed false if a check failed
 */
record Answer(Record json, List<String> lines, List<String> notes, boolean passed) {
    static Answer of(Record json, List<String> lines) {
        return new Answer(json, lines, List.of(), true);
    }

    Answer withNotes(List<String> caveats) {
        return new Answer(json, lines, caveats, passed);
    }

    Answer passedIf(boolean check) {
        return new Answer(json, lines, notes, check);
    }
}
