/** What the application holds in place of the JMS provider's own objects. Not API. */
@NullMarked
package dev.maynard.adapters.jms.internal.handle;

import org.jspecify.annotations.NullMarked;
