"""The user's file, validated. The keys are the public interface; these classes are not."""

__all__: list[str] = []
