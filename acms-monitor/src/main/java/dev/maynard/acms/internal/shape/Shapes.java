package dev.maynard.acms.internal.shape;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Secret;
import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import jakarta.validation.metadata.BeanDescriptor;
import jakarta.validation.metadata.ConstraintDescriptor;
import jakarta.validation.metadata.PropertyDescriptor;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Works out the shapes of records, and refuses those that cannot be workspaces. */
public final class Shapes {
    private static final int MAX_DEPTH = 16;

    private final Validator validator;
    private final Map<Class<?>, Shape> known = new ConcurrentHashMap<>();

    public Shapes(Validator validator) {
        this.validator = validator;
    }

    /** Gives the shape, or throws {@link IllegalArgumentException} to say why the record cannot be a workspace. */
    public Shape of(Class<? extends Record> type) {
        return of(type, List.of());
    }

    private Shape of(Class<? extends Record> type, List<Class<?>> outer) {
        Shape shape = known.get(type);
        if (shape != null) return shape;
        if (!type.isRecord()) throw refusal(type, "it is not a record class");
        if (type.getTypeParameters().length > 0) throw refusal(type, "it has type parameters");
        if (outer.contains(type)) throw refusal(type, "it contains itself");
        if (outer.size() >= MAX_DEPTH) throw refusal(type, "it is more than " + MAX_DEPTH + " records deep");
        List<Class<?>> path = new ArrayList<>(outer);
        path.add(type);
        try {
            Shape made = describe(type, path);
            return Objects.requireNonNullElse(known.putIfAbsent(type, made), made);
        } catch (NoSuchMethodException | java.lang.reflect.InaccessibleObjectException | ValidationException e) {
            throw new IllegalArgumentException(type.getName() + " cannot be a workspace: " + e.getMessage(), e);
        }
    }

    private Shape describe(Class<? extends Record> type, List<Class<?>> path) throws NoSuchMethodException {
        BeanDescriptor rules = validator.getConstraintsForClass(type);
        List<Shape.Component> components = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            components.add(describe(component, rules.getConstraintsForProperty(component.getName()), path));
            requireFittingConstraints(type, component);
        }
        Constructor<? extends Record> constructor =
                type.getDeclaredConstructor(Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new));
        constructor.setAccessible(true);
        return new Shape(
                type, components, constructor, rules.isBeanConstrained() ? validator : null, TreeReader.Mode.VALIDATED);
    }

    /** A constraint on a type that it cannot judge, such as a size on a number, is otherwise found by the first user. */
    private void requireFittingConstraints(Class<? extends Record> type, RecordComponent component) {
        try {
            validator.validateValue(type, component.getName(), null);
        } catch (jakarta.validation.UnexpectedTypeException e) {
            throw e;
        } catch (ValidationException e) {
            // An application's own constraint need not expect null.
        }
    }

    private Shape.Component describe(
            RecordComponent component, @Nullable PropertyDescriptor rules, List<Class<?>> path) {
        boolean wrapped = component.getType() == Optional.class;
        java.lang.reflect.Type held =
                wrapped ? argument(component, component.getGenericType(), 0) : component.getGenericType();
        List<ConstraintDescriptor<?>> constraints = new ArrayList<>();
        if (rules != null && !wrapped) constraints.addAll(rules.getConstraintDescriptors());
        if (rules != null && wrapped) {
            rules.getConstrainedContainerElementTypes()
                    .forEach(element -> constraints.addAll(element.getConstraintDescriptors()));
        }
        Bounds bounds = new Bounds(constraints);
        boolean optional = wrapped || isNullable(component.getAnnotatedType()) || isNullable(component.getAccessor());
        Label label = component.getAnnotation(Label.class);
        Field field = new Field(
                component.getName(),
                label == null ? Names.inWords(component.getName()) : label.value(),
                label == null ? "" : label.hint(),
                component.isAnnotationPresent(Secret.class),
                !optional || bounds.forbidsNull() || component.getType().isPrimitive(),
                typeOf(component, held, path),
                bounds);
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        return new Shape.Component(field, accessor, wrapped);
    }

    private static boolean isNullable(AnnotatedElement element) {
        return Arrays.stream(element.getAnnotations())
                .anyMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"));
    }

    private ValueType typeOf(RecordComponent component, java.lang.reflect.Type type, List<Class<?>> path) {
        if (type instanceof Class<?> plain) {
            Scalar scalar = Scalar.of(plain);
            if (scalar != null) return scalar;
            if (plain.isRecord()) return of(plain.asSubclass(Record.class), path);
            if (plain.isEnum()) return new ValueType.OneOf(List.of((Enum<?>[]) plain.getEnumConstants()));
        } else if (type instanceof ParameterizedType generic) {
            java.lang.reflect.Type raw = generic.getRawType();
            if (raw.equals(List.class) || raw.equals(Set.class)) {
                return new ValueType.ListOf(
                        typeOf(component, argument(component, type, 0), path), raw.equals(Set.class));
            }
            if (raw.equals(Map.class) && argument(component, type, 0).equals(String.class)) {
                return new ValueType.MapOf(typeOf(component, argument(component, type, 1), path));
            }
        }
        throw unsupported(component);
    }

    private static java.lang.reflect.Type argument(RecordComponent component, java.lang.reflect.Type type, int index) {
        if (type instanceof ParameterizedType generic) return generic.getActualTypeArguments()[index];
        throw unsupported(component);
    }

    private static IllegalArgumentException unsupported(RecordComponent component) {
        return refusal(
                component.getDeclaringRecord(),
                "its field '" + component.getName() + "' is a "
                        + component.getGenericType().getTypeName()
                        + ". Use text, a number, a boolean, a java.time value, a UUID, a Currency, an enum or a record,"
                        + " or an Optional, List, Set or Map by String of those");
    }

    private static IllegalArgumentException refusal(Class<?> type, String why) {
        return new IllegalArgumentException(type.getName() + " cannot be a workspace: " + why + ".");
    }
}
