<question type="cloze">
<name><text>{{ question.name }}</text></name>
<idnumber>{{ question.idnumber }}</idnumber>
{% for element, (html, files) in parts.items() %}
<{{ element }} format="html"><text>{{ html | cdata }}</text>
{% for name, data in files.items() %}
<file name="{{ name }}" path="/" encoding="base64">{{ data | safe }}</file>
{% endfor %}
</{{ element }}>
{% endfor %}
<penalty>0</penalty>
</question>
