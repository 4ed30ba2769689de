/** What the JDBC and JMS pools have in common. */
@NullMarked
package dev.maynard.adapters;

import org.jspecify.annotations.NullMarked;
