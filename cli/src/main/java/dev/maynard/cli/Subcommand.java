package dev.maynard.cli;

/** A thing that an operator can ask for. It returns its answer, or throws a {@code Failure}, and prints neither. */
interface Subcommand {
    Answer run(Visit visit);
}
