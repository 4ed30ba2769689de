package dev.maynard.spring.rest;

import dev.maynard.acms.access.Hours;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.springframework.context.annotation.Bean;

/** A captive user of the {@link Till}, and one whose hours are days away. */
class Profiles {
    @Bean
    Menu menu() {
        return Menu.named("main").menu(Menu.named("counter").task("shop", "sell"));
    }

    @Bean
    UserProfile trainees() {
        return UserProfile.ofRole("TRAINEE").captiveIn("counter");
    }

    @Bean
    UserProfile never() {
        String day = LocalDate.now(ZoneOffset.UTC).plusDays(3).getDayOfWeek().name();
        return UserProfile.ofUser("never").signOnHours(Hours.parse(day.substring(0, 3) + " 08:00-18:00 UTC"));
    }
}
