/** What a database, broker or queue implements so that its branches can be recovered. */
@NullMarked
package dev.maynard.dtm.resource;

import org.jspecify.annotations.NullMarked;
