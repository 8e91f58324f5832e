"""What is added to Numba's compiler, so that a field never changes a value in silence."""

from dataclasses import dataclass, field
from typing import Any

from numba import njit, typed, types
from numba.core import compiler, compiler_machinery, ir, typed_passes, untyped_passes
from numba.core.errors import TypingError
from numba.core.typeconv import Conversion

from .records import RecordType
from .rehearsal import wider


class NarrowFields(Exception):
    """Compiling must begin again, with these types for these fields."""

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self.fields = fields


@dataclass
class Attempt:
    """One try at compiling a class, with one type for each field."""

    fields: dict[str, Any]
    # By function, in the order of their failing, and so the innermost first.
    failures: dict[Any, Exception] = field(default_factory=dict)


def _statements(state: Any) -> Any:
    return ((block, statement) for block in state.func_ir.blocks.values()
            for statement in list(block.body))


def _maker_of_empty(kind: Any) -> Any:
    if isinstance(kind, types.DictType):
        key, value = kind.key_type, kind.value_type
        return njit(lambda: typed.Dict.empty(key, value))
    item = kind.dtype
    return njit(lambda: list(typed.List.empty_list(item)))


class _TypeEmptyFields(compiler_machinery.FunctionPass):  # type: ignore[misc]
    """Numba cannot tell what `self.queue = []` is going to hold."""

    _name = "gossipsim_type_empty_fields"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        fields = state.attempt.fields
        stored = {each.value.name: fields[each.attr] for _, each in _statements(state)
                  if isinstance(each, ir.SetAttr)
                  and isinstance(fields.get(each.attr), (types.List, types.DictType))}
        for block, each in _statements(state):
            if (isinstance(each, ir.Assign) and each.target.name in stored
                    and getattr(each.value, "op", "") in ("build_list", "build_map")
                    and not each.value.items):
                maker = block.scope.redefine("$empty", each.loc)
                named = ir.Global("empty", _maker_of_empty(stored[each.target.name]), each.loc)
                block.body.insert(block.body.index(each), ir.Assign(named, maker, each.loc))
                state.func_ir._definitions[maker.name] = [named]
                each.value = ir.Expr.call(maker, (), (), each.loc)
                state.func_ir._definitions[each.target.name] = [each.value]
        return True


class _CheckStores(compiler_machinery.AnalysisPass):  # type: ignore[misc]
    """Numba would cut 0.5 down to 0 for a field that began as a whole number."""

    _name = "gossipsim_check_stores"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        widened: dict[str, Any] = {}
        for _, each in _statements(state):
            if not isinstance(each, (ir.SetAttr, ir.SetItem, ir.StaticSetItem)):
                continue
            owner, given = state.typemap[each.target.name], state.typemap[each.value.name]
            if isinstance(owner, RecordType):
                held = widened.get(each.attr, owner.field_dict[each.attr])
                if not _fits(state, given, held):
                    widened[each.attr] = _type_for_both(held, types.unliteral(given), each)
            elif isinstance(owner, (types.List, types.DictType)) and isinstance(given, types.Float):
                held = owner.dtype if isinstance(owner, types.List) else owner.value_type
                if not _fits(state, given, held):
                    raise TypingError(f"this stores a real number among {held} ones; begin them "
                                      "as real numbers, with 0.0 in place of 0", each.loc)
        if widened:
            raise NarrowFields(widened)
        return False


def _fits(state: Any, given: Any, held: Any) -> bool:
    if isinstance(held, types.List):
        return isinstance(given, types.List) and bool(given.dtype == held.dtype)
    conversion = state.typingctx.can_convert(types.unliteral(given), held)
    return conversion is not None and bool(conversion <= Conversion.safe)


def _type_for_both(held: Any, given: Any, statement: Any) -> Any:
    both = wider(held, given)
    if both is None or both == held or isinstance(both, types.List):
        raise TypingError(
            f"self.{statement.attr} is {given} here, and {held} elsewhere; give it one kind of "
            "value throughout, such as np.zeros(n) in place of 0, or 0.0 in a list of real numbers",
            statement.loc)
    return both


compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)(_TypeEmptyFields)
compiler_machinery.register_pass(mutates_CFG=False, analysis_only=True)(_CheckStores)


def compiler_for(attempt: Attempt) -> type:
    class Compiler(compiler.CompilerBase):  # type: ignore[misc]
        def define_pipelines(self) -> list[Any]:
            self.state.attempt = attempt
            passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
            passes.add_pass_after(_TypeEmptyFields, untyped_passes.IRProcessing)
            passes.add_pass_after(_CheckStores, typed_passes.NopythonTypeInference)
            passes.finalize()
            return [passes]

        def compile_extra(self, function: Any) -> Any:
            try:
                result = super().compile_extra(function)
            except Exception as error:
                attempt.failures.setdefault(function, error)
                raise
            # Numba tries a function with several types of its arguments.
            attempt.failures.pop(function, None)
            return result

    return Compiler
