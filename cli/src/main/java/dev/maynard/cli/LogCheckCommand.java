package dev.maynard.cli;

import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "check",
        description = {
            "Verify every checksum in a stopped node's log.",
            "Exits with 1 on damage, and names the file and offset. A torn last write is not damage."
        })
final class LogCheckCommand implements Subcommand {
    @Override
    public Answer run(Visit visit) {
        LogFindings findings = LogFindings.of(visit.logDirectory().read());
        Answer answer = Answer.of(findings, findings.lines());
        if (findings.sound()) return answer;
        return answer.passedIf(false)
                .withNotes(List.of("The node will not start on this log. Neither delete it nor put an older copy in"
                        + " its place. 'maynard log salvage' saves what is left."));
    }
}
