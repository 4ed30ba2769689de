package dev.maynard.spring.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Item {
    @Id
    int id;

    String shortName;

    protected Item() {}

    Item(int id) {
        this.id = id;
    }
}
