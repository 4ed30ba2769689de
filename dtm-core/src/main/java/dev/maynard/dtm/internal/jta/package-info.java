/** Jakarta Transactions: a transaction's life, and its tie to a thread. */
@NullMarked
package dev.maynard.dtm.internal.jta;

import org.jspecify.annotations.NullMarked;
