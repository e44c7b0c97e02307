"""A numba extension that lets kernels pass a named tuple of arrays as one pointer.

numba passes a tuple as all of its parts, and an array as seven or more. With the search's workspace that is
hundreds of arguments to a call, which are slow to compile and to run.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, lower_getattr_generic, models, register_model, typeof_impl, unbox

from .fingerprint import class_members

Tuple = TypeVar("Tuple", bound=type)


def by_reference(tuple_class: Tuple) -> Tuple:
    """A class decorator that makes kernels pass instances of a NamedTuple as one pointer.

    Kernels can read the tuple's fields by name, but cannot make or return such a tuple. They can also read a
    subclass's integer attributes, and call its static `device` functions. A kernel is compiled once for each
    subclass, so several kinds of search can share one kernel's source at no cost in speed.
    """

    @typeof_impl.register(tuple_class)  # type: ignore[untyped-decorator]
    def _(value: Any, context: Any) -> Any:
        return _Reference(typeof_impl.dispatch(tuple)(value, context))

    return tuple_class


class _Reference(types.Type):  # type: ignore[misc]
    """The numba type of a pointer to a named tuple of the type `target`."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def key(self) -> Any:
        return self.target


register_model(_Reference)(
    lambda manager, reference: models.PrimitiveModel(manager, reference, cgutils.voidptr_t)
)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    """The rule that tells numba the type of each attribute of a `_Reference`."""

    key = _Reference

    def generic_resolve(self, reference: Any, name: str) -> Any:
        fields = dict(zip(reference.target.fields, reference.target, strict=True))
        members = class_members(reference.target.instance_class)
        return self.context.resolve_value_type(members[name]) if name in members else fields.get(name)


@lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: Any, pointer: Any, name: str) -> Any:
    """Generate the LLVM code that reads one attribute through a `_Reference`."""
    if (member := class_members(reference.target.instance_class).get(name)) is not None:
        if isinstance(member, int):
            return context.get_constant(context.typing_context.resolve_value_type(member), member)
        return context.get_dummy_value()  # A call is bound by the function's type, and needs no value.
    target, place = reference.target, reference.target.fields.index(name)
    fields = builder.bitcast(pointer, context.get_value_type(target).as_pointer())
    field = builder.load(cgutils.gep_inbounds(builder, fields, 0, place))
    # A tuple never changes, so LLVM need not read it again after each store to an array.
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return impl_ret_borrowed(context, builder, target[place], field)


@unbox(_Reference)  # type: ignore[untyped-decorator]
def _from_python(reference: Any, value: Any, unboxer: Any) -> Any:
    """A pointer to a native copy of the tuple, which lies on the stack until the kernel returns."""
    context, builder = unboxer.context, unboxer.builder
    native = unboxer.unbox(reference.target, value)

    def clean_up() -> None:
        if context.enable_nrt:
            context.nrt.decref(builder, reference.target, native.value)
        if native.cleanup:
            native.cleanup()

    pointer = builder.bitcast(cgutils.alloca_once_value(builder, native.value), cgutils.voidptr_t)
    return NativeValue(pointer, is_error=native.is_error, cleanup=clean_up)
