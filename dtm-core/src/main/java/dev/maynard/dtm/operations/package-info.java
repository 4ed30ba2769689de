/** What an operator can see and do. The service makes these reports; they may gain components. */
@NullMarked
package dev.maynard.dtm.operations;

import org.jspecify.annotations.NullMarked;
