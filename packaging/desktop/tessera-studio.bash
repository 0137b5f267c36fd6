_tessera_studio() {
    local choices
    case $3 in
        --panel) choices='view view2 view3 view4 measures grafcell series structure' ;;
        --form) choices='2d height prisms voxels' ;;
        *) [[ $2 != -* ]] || choices='--export --until --figure --as-kept --panel --port --form --times --page --size --frames --help --version' ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$2")
}
complete -o default -F _tessera_studio tessera-studio
