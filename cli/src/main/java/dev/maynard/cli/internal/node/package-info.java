/** How the command reaches a node: through its log when it is stopped, or its endpoint when it runs. */
@NullMarked
package dev.maynard.cli.internal.node;

import org.jspecify.annotations.NullMarked;
