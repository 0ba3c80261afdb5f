"""Django's user and group screens, with role and permission names in the admin's language."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, Permission, User
from django.http import HttpRequest
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

_ACTIONS = {
    "add": pgettext_lazy("permission", "add"),
    "change": pgettext_lazy("permission", "change"),
    "delete": pgettext_lazy("permission", "delete"),
    "view": pgettext_lazy("permission", "view"),
}


def _role_name(group: Group) -> str:
    return gettext(group.name)


def _permission_name(permission: Permission) -> str:
    action, _separator, model = permission.codename.partition("_")
    is_standard = action in _ACTIONS and model == permission.content_type.model
    return f"{permission.content_type.name}: {_ACTIONS[action] if is_standard else gettext(permission.name)}"


class _InWords(admin.ModelAdmin[Any]):
    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_manytomany(db_field, request, **kwargs)
        if db_field.related_model is Group:
            field.label_from_instance = _role_name
        else:
            managed = [model._meta.model_name for model in admin.site._registry]
            field.queryset = Permission.objects.filter(content_type__model__in=managed).select_related()
            field.label_from_instance = _permission_name
        return field

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # Django would list every link to a role or permission as an untranslated "object (1)".
        _listed, _counts, lacking, protected = super().get_deleted_objects(objs, request)
        names = [_role_name(obj) if isinstance(obj, Group) else str(obj) for obj in objs]
        return names, {self.opts.verbose_name_plural: len(names)}, lacking, protected


class RoleFilter(admin.RelatedFieldListFilter):
    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        return [(group.pk, _role_name(group)) for group in Group.objects.all()]


admin.site.unregister([User, Group])


@admin.register(User)
class UserAdmin(_InWords, auth_admin.UserAdmin[User]):
    list_display = ["username", "last_name", "first_name", "roles", "is_active"]
    list_filter = [("groups", RoleFilter), "is_superuser", "is_active"]

    @admin.display(description=_("roles"))
    def roles(self, user: User) -> str:
        return " / ".join(map(_role_name, user.groups.all()))


@admin.register(Group)
class GroupAdmin(_InWords, auth_admin.GroupAdmin):  # type: ignore[misc]
    list_display = ["role"]

    @admin.display(description=_("roles"))
    def role(self, group: Group) -> str:
        return _role_name(group)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        # Set-up finds a role by its name, and would make a renamed one again.
        return ["permissions"] if obj else ["name", "permissions"]

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        context["subtitle"] = context["original"] and _role_name(context["original"])
        return super().render_change_form(request, context, *args, **kwargs)
